// The sequences to align, and the means to do it with.
#pragma once

#include "core/monitor.hpp"
#include "multiple/kernels.hpp"

namespace aln::multiple {

// What one pair of sequences, or one join of two groups, adds to the monitor's count.
constexpr Index kWorkPerStep = 1000;

struct Family {
  std::vector<Codes> sequences;
  Model model;
  const Kernels& kernels;
  Monitor& monitor;
  Index threads, memory;

  Index size() const { return sequences.size(); }
  Index length(Index sequence) const { return sequences[sequence].size(); }
};

// The matches between the columns of two groups that have at least the probability `least`, sorted by `a`.
Matches profile_matches(const Family& family, const Group& a, const Group& b,
                        const std::vector<float>& weights, float least, Index memory);

}  // namespace aln::multiple
