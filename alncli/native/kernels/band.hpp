// Which columns of a row can still matter. Nothing here is a heuristic: a cell is dropped only when even a
// perfect remainder could not lift it to a score that some alignment is known, or required, to reach.
#pragma once

#include "kernels/rows.hpp"

namespace aln::ALN_ISA {

// Reaching cell (i, j) with at least `floor`.
struct Goal {
  const Scoring& scoring;
  Index i, j;
  Score floor;
  // Letters of A, or of B, may be left over at no cost.
  bool skips_rows, skips_columns;
  const Seeds* seeds = nullptr;

  // The most that any path from a cell to the goal can add. It charges no opening: a gap may be open.
  Score most_gain(Index from_i, Index from_j) const {
    const Index rows = i - from_i, columns = j - from_j;
    const bool is_free = rows > columns ? skips_rows : skips_columns;
    const Score by_lengths =
        scoring.best * std::min(rows, columns) - (is_free ? 0 : scoring.extend * std::abs(rows - columns));
    return seeds ? std::min(by_lengths, scoring.best * rows - seeds->least_loss(from_i)) : by_lengths;
  }
};

template <class Row>
void drop_first(Row& row, Index count) {
  row.first_score += row.rise(row.first, row.first + count), row.first += count;
}

template <class Row>
void drop_last(Row& row, Index count) {
  row.last_score -= row.rise(row.last - count, row.last), row.last -= count;
}

// Trims hopeless cells from both ends, but for one that stays as the left edge. False if all are hopeless.
template <class Row>
bool prune(Row& row, const Goal& goal) {
  if (row.last > goal.j) drop_last(row, row.last - goal.j);
  if (goal.floor == kNoScore) return true;
  // A cell that falls short by this much has a hopeless neighbour, which allows long strides.
  const Score per_column = Row::steepest(goal.scoring) + goal.scoring.best + 2 * goal.scoring.extend + 1;
  const auto shortfall = [&](Index j, Score score) { return goal.floor - score - goal.most_gain(row.i, j); };

  for (Score missing; (missing = shortfall(row.last, row.last_score)) > 0;) {
    const Index hopeless = missing > per_column ? missing / per_column : 1;
    if (hopeless > row.last - row.first) return false;
    drop_last(row, hopeless);
  }
  for (Score missing; (missing = shortfall(row.first, row.first_score)) > 0;) {
    const Index stride = missing > 2 * per_column ? missing / per_column - 1 : 1;
    const Index next = row.first + stride;
    if (stride == 1 && shortfall(next, row.first_score + row.rise(row.first, next)) <= 0) break;
    drop_first(row, stride);
  }
  return true;
}

// The last column in which a path from this pruned row can still be hopeful within the next `rows` rows.
template <class Row>
Index furthest_column(const Row& row, Index rows, const Goal& goal) {
  if (goal.floor == kNoScore) return goal.j;
  const Scoring& scoring = goal.scoring;
  // Leaving from an earlier cell gains at most one gap opening over leaving from the last.
  const Score on_diagonal = row.last_score + scoring.opening + scoring.best * rows;
  const Index diagonal = row.last + rows;
  Index low = std::min(diagonal, goal.j), high = goal.j;
  while (low < high) {
    const Index middle = high - (high - low) / 2;
    if (on_diagonal - scoring.extend * (middle - diagonal) + goal.most_gain(row.i + rows, middle) >=
        goal.floor)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
}

// Keeps the `radius` columns on either side of the most promising one. This may lose the best alignment;
// it serves only to find a good real one, whose score then prunes the exact pass.
template <class Row>
void narrow_greedily(Row& row, Index radius, const Scoring& scoring) {
  // About what a letter of B adds to an unrelated alignment, so that neither side is favoured.
  const double drift = 0.375 * (scoring.best + 2 * scoring.extend) - scoring.extend;
  Index best = row.first;
  double here = 0, highest = 0;
  for (Index j = row.first, stride = 1 + radius / 64; j + stride <= row.last; j += stride) {
    here += row.rise(j, j + stride) - drift * stride;
    if (here > highest) highest = here, best = j + stride;
  }
  if (best - radius > row.first) drop_first(row, best - radius - row.first);
  if (best + radius < row.last) drop_last(row, row.last - best - radius);
}

}  // namespace aln::ALN_ISA
