// What the kernel of spliced alignment is given.
#pragma once

#include "core/monitor.hpp"
#include "core/outcome.hpp"

namespace aln::spliced {

// The cost of an intron's end at each place of B: after its first j letters, for j from 0 to m.
struct SiteCosts {
  std::vector<std::int16_t> start;
  std::vector<std::int16_t> end;
};

struct Kernels {
  // The best local alignment with these introns, if it reaches the task's floor. The pair is not empty.
  void (*align)(const Pair&, const Task&, const SiteCosts&, Progress&, Outcome&);
};

}  // namespace aln::spliced
