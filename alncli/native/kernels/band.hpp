// Which columns of a row can still matter (after Ukkonen, 1985). A cell is hopeful if its score, plus the
// most that the rest of a path can gain, reaches the floor: a score that some alignment is known, or
// required, to have. Every cell of an optimal path is hopeful, under any pair scores and any `GapCosts`.
#pragma once

#include "kernels/rows.hpp"

namespace aln::ALN_ISA {

// Reaching cell (i, j) with at least `floor`.
struct Goal {
  // The most that any path from a cell to the goal can add: `best` for each pair that is left, less
  // `per_letter` for each letter that must go unpaired. It charges no opening, since a gap may be open.
  Score most_gain(Index from_i, Index from_j) const {
    const Index rows = i - from_i;
    const Index columns = j - from_j;
    const bool surplus_is_free = rows > columns ? skips_rows : skips_columns;
    const Score surplus_cost = surplus_is_free ? 0 : scoring.gaps.per_letter() * std::abs(rows - columns);
    const Score by_lengths = scoring.best * std::min(rows, columns) - surplus_cost;
    if (seeds == nullptr) return by_lengths;
    return std::min(by_lengths, scoring.best * rows - seeds->least_loss(from_i));
  }

  const Scoring& scoring;
  Index i;
  Index j;
  Score floor;
  // Letters of A, or of B, may be left over at no cost.
  bool skips_rows;
  bool skips_columns;
  const Seeds* seeds = nullptr;
};

template <class Row>
void drop_first(Row& row, Index count) {
  row.first_score += row.rise(row.first, row.first + count);
  row.first += count;
}

template <class Row>
void drop_last(Row& row, Index count) {
  row.last_score -= row.rise(row.last - count, row.last);
  row.last -= count;
}

// A local row allows no strides, but its scores can be read a block at a time.
template <class Row>
void drop_hopeless_blocks(Row& row, const Goal& goal) {
  constexpr Index kBlock = 32;
  const Score leeway = kBlock * (goal.scoring.best + goal.scoring.gaps.per_letter());
  const auto is_hopeless = [&](Index j) {
    return row.highest(j, kBlock) + goal.most_gain(row.i, j) + leeway < goal.floor;
  };
  while (row.last - row.first > kBlock && is_hopeless(row.last - kBlock + 1)) drop_last(row, kBlock);
  while (row.last - row.first > kBlock && is_hopeless(row.first)) drop_first(row, kBlock - 1);
}

// Trims hopeless cells from both ends, but for one that stays as the left edge. False if all are hopeless.
template <class Row>
ALN_NOINLINE bool prune(Row& row, const Goal& goal) {
  if (row.last > goal.j) drop_last(row, row.last - goal.j);
  if (goal.floor == kNoScore) return true;
  if constexpr (Row::kIsLocal) drop_hopeless_blocks(row, goal);
  const auto shortfall = [&](Index j, Score score) { return goal.floor - score - goal.most_gain(row.i, j); };
  // From one column to the next the shortfall changes by less than this, which allows long strides.
  const Scoring& scoring = goal.scoring;
  const Score per_column = Row::steepest(scoring) + scoring.best + 2 * scoring.gaps.per_letter() + 1;

  while (true) {
    const Score missing = shortfall(row.last, row.last_score);
    if (missing <= 0) break;
    const Index hopeless = missing > per_column ? missing / per_column : 1;
    if (hopeless > row.last - row.first) return false;
    drop_last(row, hopeless);
  }
  while (true) {
    const Score missing = shortfall(row.first, row.first_score);
    if (missing <= 0) break;
    const Index stride = missing > 2 * per_column ? missing / per_column - 1 : 1;
    const Index next = row.first + stride;
    if (stride == 1 && shortfall(next, row.first_score + row.rise(row.first, next)) <= 0) break;
    drop_first(row, stride);
  }
  return true;
}

// The last column in which a path from this pruned row can still be hopeful within the next `rows` rows.
template <class Row>
ALN_NOINLINE Index furthest_column(const Row& row, Index rows, const Goal& goal) {
  if (goal.floor == kNoScore) return goal.j;
  const Scoring& scoring = goal.scoring;
  // Leaving from an earlier cell gains at most one gap opening over leaving from the last.
  const Score on_diagonal = row.last_score + scoring.gaps.opening() + scoring.best * rows;
  const Index diagonal = row.last + rows;
  Index low = std::min(diagonal, goal.j);
  Index high = goal.j;
  while (low < high) {
    const Index middle = high - (high - low) / 2;
    const Score highest = on_diagonal - scoring.gaps.per_letter() * (middle - diagonal);
    if (highest + goal.most_gain(row.i + rows, middle) >= goal.floor) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

// Keeps the `radius` columns on either side of the most promising one. This may lose the best alignment;
// it serves only to find a good real one, whose score is then the floor of the exact pass.
template <class Row>
void narrow_greedily(Row& row, Index radius, const Scoring& scoring) {
  // About what a letter of B adds to an unrelated alignment, so that neither side is favoured.
  const Score per_letter = scoring.gaps.per_letter();
  const double drift = 0.375 * (scoring.best + 2 * per_letter) - per_letter;
  const Index stride = 1 + radius / 64;
  Index best = row.first;
  double here = 0;
  double highest = 0;
  for (Index j = row.first; j + stride <= row.last; j += stride) {
    here += row.rise(j, j + stride) - drift * stride;
    if (here > highest) {
      highest = here;
      best = j + stride;
    }
  }
  if (best - radius > row.first) drop_first(row, best - radius - row.first);
  if (best + radius < row.last) drop_last(row, row.last - best - radius);
}

}  // namespace aln::ALN_ISA
