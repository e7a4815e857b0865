// A bound on what the rest of an alignment must lose (after the seed heuristic of A*PA: Groot Koerkamp
// and Ivanov, 2024).
//
// A is cut into short seeds. One that B lacks on every diagonal within reach is broken: any path that passes
// it has a mismatch or a gap inside it. Taking a broken seed for a whole one only weakens the bound.
//
// It holds for plain letters, where every mismatch and gap loses something.
#pragma once

#include "core/problem.hpp"

namespace aln {

// The least that an edit inside a word of A costs an alignment, against `best` for each letter of A.
Score least_edit_loss(const Scoring& scoring);

class Seeds {
 public:
  // Whether they apply, and could account for much of what an alignment that scores `floor` loses.
  static bool can_help(const Pair& pair, const Task& task, Score floor);

  // The bound holds for the alignments that score at least `floor`.
  Seeds(const Pair& pair, const Task& task, Score floor);

  // How far every path that lies below row i stays under `best` for each letter of A that is left.
  Score least_loss(Index i) const {
    const std::size_t seed = (i + kLength - 1) / kLength;
    if (seed >= broken_from_.size()) return 0;
    return loss_ * std::max(0, broken_from_[seed] - cut_seeds_);
  }

 private:
  static constexpr Index kLength = 12;
  static constexpr Index kMostDiagonals = 1 << 20;

  static Score loss_per_seed(const Task& task);

  Score loss_;
  int cut_seeds_;  // how many may be lost to the bound because an alignment starts or ends inside them
  std::vector<std::int32_t> broken_from_;  // how many seeds are broken, from each one on
};

}  // namespace aln
