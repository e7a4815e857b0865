// A bound on what the rest of a global alignment must lose (like the seed heuristic of A*PA).
//
// A is cut into short seeds. One that B lacks on every diagonal within reach is broken: any path that passes
// it has a mismatch or a gap inside it. Taking a broken seed for a whole one only weakens the bound.
#pragma once

#include "core/problem.hpp"

namespace aln {

class Seeds {
 public:
  // Whether they apply, and could account for much of what an alignment that scores `floor` loses.
  static bool can_help(const Pair& pair, const Task& task, Score floor);

  // The bound holds for the alignments that score at least `floor`.
  Seeds(const Pair& pair, const Scoring& scoring, Score floor);

  // From row i to the last, as against the best score for each letter of A.
  Score least_loss(Index i) const {
    const std::size_t seed = (i + kLength - 1) / kLength;
    return seed < broken_from_.size() ? loss_ * broken_from_[seed] : 0;
  }

 private:
  static constexpr Index kLength = 12;

  static Score loss_per_seed(const Scoring& scoring);

  Score loss_;
  std::vector<std::int32_t> broken_from_;
};

}  // namespace aln
