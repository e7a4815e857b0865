// A bound on what the rest of a global alignment must lose (after the seed heuristic of A*PA: Groot Koerkamp
// and Ivanov, 2024).
//
// A is cut into short seeds. One that B lacks on every diagonal within reach is broken: any path that passes
// it has a mismatch or a gap inside it. Taking a broken seed for a whole one only weakens the bound.
//
// It holds for plain letters, with no free end, where every mismatch and gap loses something.
#pragma once

#include "core/problem.hpp"

namespace aln {

class Seeds {
 public:
  // Whether they apply, and could account for much of what an alignment that scores `floor` loses.
  static bool can_help(const Pair& pair, const Task& task, Score floor);

  // The bound holds for the alignments that score at least `floor`.
  Seeds(const Pair& pair, const Scoring& scoring, Score floor);

  // How far every path from row i to the last cell stays below `best` for each letter of A that is left.
  Score least_loss(Index i) const {
    const std::size_t seed = (i + kLength - 1) / kLength;
    return seed < broken_from_.size() ? loss_ * broken_from_[seed] : 0;
  }

 private:
  static constexpr Index kLength = 12;

  static Score loss_per_seed(const Scoring& scoring);

  Score loss_;
  std::vector<std::int32_t> broken_from_;  // how many seeds are broken, from each one on
};

}  // namespace aln
