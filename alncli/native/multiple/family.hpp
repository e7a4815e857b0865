// The sequences to align, with the model and the resources that every step uses.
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
  Index threads;
  Index memory;  // bytes

  Index size() const { return sequences.size(); }
  Index length(Index sequence) const { return sequences[sequence].size(); }
};

// The matches between the columns of two groups whose posterior probability, from the groups' profiles alone,
// reaches `min_probability`. They are sorted by `a`. `weights` is by sequence.
Matches profile_matches(const Family& family, const Group& a, const Group& b,
                        const std::vector<float>& weights, float min_probability, Index memory);

}  // namespace aln::multiple
