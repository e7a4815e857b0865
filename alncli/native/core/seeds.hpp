// A bound on what the rest of an alignment must lose (after the seed heuristic of A*PA: Groot Koerkamp
// and Ivanov, 2024).
//
// A is cut into short seeds. One that B lacks on every diagonal within reach is broken: any path that passes
// it has a mismatch or a gap inside it. Taking a broken seed for a whole one only weakens the bound.
//
// That is for seeds of sharp letters: those that score `best` against themselves, and less against any other
// letter that B has. Each letter of any other seed loses what its best partner falls short by. So a run of N
// counts in full, and the bound holds for any scoring.
#pragma once

#include "core/problem.hpp"

namespace aln {

class Seeds {
 public:
  static constexpr Index kLength = 12;

  // Whether they apply, and could account for much of what an alignment that scores `floor` loses.
  static bool can_help(const Pair& pair, const Task& task, Score floor);

  // The bound holds for the alignments that score at least `floor`.
  Seeds(const Pair& pair, const Task& task, Score floor);

  // How many broken seeds every path that lies below row i must pay for.
  Index broken_below(Index i) const {
    const std::size_t seed = (i + kLength - 1) / kLength;
    if (seed >= broken_from_.size()) return 0;
    return std::max(0, broken_from_[seed] - cut_seeds_);
  }

  // How far every such path stays under `best` for each letter of A that is left.
  Score least_loss(Index i) const {
    const std::size_t seed = (i + kLength - 1) / kLength;
    return loss_ * broken_below(i) + (seed < shortfall_from_.size() ? shortfall_from_[seed] : 0);
  }

 private:
  static constexpr Index kMostDiagonals = 1 << 20;

  Score loss_;
  // A path may start inside a seed, or reach it in a gap that is open already; and it may end inside one.
  int cut_seeds_;
  std::vector<std::int32_t> broken_from_;  // how many seeds are broken, from each one on
  std::vector<Score> shortfall_from_;      // of the other seeds, likewise; empty if there are none
};

}  // namespace aln
