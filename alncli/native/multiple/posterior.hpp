// The probability that two columns belong together, summed over all alignments of two profiles.
#pragma once

#include "core/buffer.hpp"
#include "core/monitor.hpp"
#include "multiple/kernels.hpp"

namespace aln::multiple {

// Floats span too little for the odds of whole sequences, so each row is held times a power of two. A cell
// that lies 2^190 below the best of its row counts as 0. Rows should be the shorter profile: then the places
// where it may fit compete row by row.
class Posterior {
 public:
  Posterior(const Model& model, const Kernels& kernels, Index memory)
      : model_(model), kernels_(kernels), memory_(memory) {}

  // The fewest bytes in which a table of this size can be worked through.
  static Index least_memory(Index rows, Index columns);

  // The matches that have at least the probability `least`, sorted by row, which is their `a`.
  Matches matches(const Profile& rows, const StripedProfile& columns, float least, Progress& progress);

 private:
  class Table;

  const Model& model_;
  const Kernels& kernels_;
  const Index memory_;
  Buffer<Step> block_;  // outlives a pair, so that its pages are touched only once
};

}  // namespace aln::multiple
