// The tie-break rule, which every method shares. Walking back from the end, take a pair of letters if that
// is optimal; else the shortest optimal run of letters of A alone; else the shortest of B alone.
//
// The rule needs only the best score H of each cell, and only on optimal paths: elsewhere a table may hold
// the score of any real alignment. So bands, pruning and checkpoints cannot change the alignment.
#pragma once

#include <cstring>

#include "core/outcome.hpp"

namespace aln {

// How many of the bytes before `a` and before `b` are equal, `most` at most.
inline Index equal_before(const std::uint8_t* a, const std::uint8_t* b, Index most) {
  Index length = 0;
  for (std::uint64_t x, y; length + 8 <= most; length += 8) {
    std::memcpy(&x, a - length - 8, 8), std::memcpy(&y, b - length - 8, 8);
    if (x != y) return length + __builtin_clzll(x ^ y) / 8;
  }
  while (length < most && a[-1 - length] == b[-1 - length]) ++length;
  return length;
}

class Traceback {
 public:
  Traceback(const Pair& pair, const Task& task, Outcome& outcome)
      : i(outcome.end.i),
        j(outcome.end.j),
        score(outcome.end.score),
        pair_(pair),
        task_(task),
        out_(outcome) {
    if (task.mode != Mode::Global) return;
    out_.prepend('I', pair.a.size - i);
    out_.prepend('D', pair.b.size - j);
    out_.end.i = pair.a.size, out_.end.j = pair.b.size;
  }

  bool done() const { return i == 0 || j == 0 || (task_.is_local() && score == 0); }

  // Walks up to the table's top row, or left to its `first_column()`. For the cells beyond those, it gives
  //   diagonal(i, j) = H(i, j) - H(i-1, j-1),  up(i, j) = H(i, j) - H(i-1, j),  left(i, j) likewise.
  // One that starts below row 0 (`kIsPartial`) also gives top(), last_cell(i) = H(i, its last column) and
  //   descent(j): what a gap in column j, new or already open, adds to H(top, j) by the next row.
  template <class Table>
  void walk(Table& table) {
    const Index top = top_of(table);
    if constexpr (Table::kIsPartial)
      if (in_a_gap_) take_a_gap(table, table.last_cell(i));
    if (b_gap_.length > 0) take_b_gap(table);
    while (b_gap_.length == 0 && i > top && j > table.first_column() && !done()) {
      if (take_pairs(table, top) || take_a_gap(table, score)) continue;
      b_gap_ = {0, score};
      take_b_gap(table);
    }
  }

  // Adds the gap that is left once the walk has met a border.
  void finish() {
    if (!task_.is_local()) {
      out_.prepend('I', i), i = 0;
      if (task_.mode != Mode::Fitting) out_.prepend('D', j), j = 0;
    }
    out_.start_i = i, out_.start_j = j;
  }

  // The part that is still to be traced ends in this cell with this score.
  Index i, j;
  Score score;

 private:
  template <class Table>
  static Index top_of(const Table& table) {
    if constexpr (Table::kIsPartial) return table.top();
    return 0;
  }

  template <class Table>
  bool take_pairs(Table& table, Index top) {
    const Scoring& scoring = task_.scoring;
    const Code a = pair_.a[i - 1], b = pair_.b[j - 1];
    const Score gain = scoring.pair(a, b);
    // No step along a diagonal gains more than the best pair, so such a pair is optimal without a look.
    if (gain != scoring.best && table.diagonal(i, j) != gain) return false;
    const Index length = a == b ? equal_run(top, gain) : 1;
    out_.prepend(scoring.same(a, b) ? '=' : 'X', length);
    i -= length, j -= length, score -= gain * length;
    return true;
  }

  // How many equal letters, one at least, can be paired at once.
  __attribute__((always_inline)) Index equal_run(Index top, Score gain) const {
    const Scoring& scoring = task_.scoring;
    if (gain != scoring.best || gain != scoring.match || !scoring.is_plain(pair_)) return 1;
    Index most = std::min(i - top, j), length = 1;
    if (task_.is_local() && gain > 0) most = std::min(most, score / gain);
    if (!pair_.a.is_wide() && !pair_.b.is_wide())
      return equal_before(pair_.a.bytes() + i, pair_.b.bytes() + j, std::max<Index>(1, most));
    while (length < most && pair_.a[i - 1 - length] == pair_.b[j - 1 - length]) ++length;
    return length;
  }

  template <class Table>
  bool take_a_gap(Table& table, Score here) {
    const Scoring& scoring = task_.scoring;
    const Index top = top_of(table);
    in_a_gap_ = false;
    for (Index length = 1; length <= i - top; ++length) {
      here -= table.up(i - length + 1, j);
      if (here - scoring.gap(length) == score) {
        out_.prepend('I', length), i -= length, score = here;
        return true;
      }
      // A longer gap would pass through this cell with more than its best score.
      if (here - length * scoring.extend < score) return false;
    }
    if constexpr (Table::kIsPartial) {
      const Score at_top = score + (i - top) * scoring.extend;
      in_a_gap_ = top > 0 && here + table.descent(j) + scoring.extend == at_top;
      if (in_a_gap_) out_.prepend('I', i - top), i = top, score = at_top;
    }
    return in_a_gap_;
  }

  template <class Table>
  void take_b_gap(Table& table) {
    const Scoring& scoring = task_.scoring;
    auto& [length, here] = b_gap_;
    while (j - length > table.first_column()) {
      if (scoring.opening > 0) here -= table.left(i, j - length);
      ++length;
      if (scoring.opening > 0 && here - scoring.gap(length) != score) continue;
      out_.prepend('D', length), j -= length, score += scoring.gap(length), length = 0;
      return;
    }
  }

  const Pair& pair_;
  const Task& task_;
  Outcome& out_;
  bool in_a_gap_ = false;  // a gap goes on from the table above, and `score` is its own, not H
  struct {
    Index length = 0;
    Score here = 0;
  } b_gap_;  // how far the search for a gap's start had come when the table's columns ran out
};

// Traces back through a table that holds every row.
template <class Table>
void trace_whole(Table& table, const Pair& pair, const Task& task, Outcome& outcome) {
  if (!task.traceback || outcome.end.score < task.floor) return;
  Traceback traceback(pair, task, outcome);
  traceback.walk(table);
  traceback.finish();
}

// The best end of an alignment that is not local, given the steps along the last row and the last column.
template <class Left, class Up>
End best_end(const Pair& pair, const Task& task, Left left, Up up) {
  const Index n = pair.a.size, m = pair.b.size;
  BestEnd best(pair, task);
  Score score = task.left_border(n);
  for (Index j = 1; j <= m; score += left(j++))
    if (task.free.b_end) best.offer(score, n, j - 1);
  best.offer(score, n, m);
  if (task.free.a_end)
    for (Index i = n; i > 0; --i) best.offer(score -= up(i), i - 1, m);
  return best.end;
}

}  // namespace aln
