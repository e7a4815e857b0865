// From one row to the row a strip further down, with any kind of strip.
#pragma once

#include "kernels/rows.hpp"

namespace aln::ALN_ISA {

template <class Strip>
class Descent {
  using Row = typename Strip::Row;
  using State = typename Strip::State;

 public:
  Descent(const Pair& pair, const Task& task) : strip(pair, task), pair_(pair), task_(task) {}

  // Gives `bottom` its place: a strip below `top`, or at the table's end, and over the same columns.
  void place(const Row& top, Row& bottom) const {
    bottom.reset(top.first, top.last, 2 * Strip::kHeight + (top.last - top.first) / 8);
    bottom.i = std::min(top.i + Strip::kHeight, pair_.a.size);
  }

  // Fills in `bottom`, which has its place, and offers the ends on the way to `best`, unless that is null.
  // It calls `on_chunk(step)` before each chunk, with the step at which that ends.
  template <class OnChunk>
  void run(const Row& top, Row& bottom, BestEnd* best, OnChunk on_chunk) {
    const Index rows = bottom.i - top.i;
    const Index end = top.last + Strip::kLanes;
    State state = strip.start(top, bottom, rows);
    // Ends in the last column are read from the records of the steps that pass through it.
    const bool has_ends =
        best != nullptr && task_.free.a_end && top.last == pair_.b.size && top.last > top.first;
    const Index ends_from = has_ends ? top.last : end;
    if (has_ends) last_column_.assign(rows, 0);

    Index step = top.first + 1;
    while (step < end) {
      const Index next = Strip::chunk_end(step, step < ends_from ? ends_from : end);
      on_chunk(next);
      if constexpr (Strip::kIsLocal) {
        if (best != nullptr) {
          strip.advance_to_best(state, top, bottom, step, next, records(), task_.floor, *best);
        } else {
          strip.template advance<false>(state, top, bottom, step, next, nullptr);
        }
      } else if (rows < Strip::kHeight || step >= ends_from) {
        strip.template advance<true>(state, top, bottom, step, next, records());
        if (rows < Strip::kHeight) read_last_row(bottom, rows - 1, step, next);
        if (step >= ends_from) read_last_column(step, next);
      } else {
        strip.template advance<false>(state, top, bottom, step, next, nullptr);
      }
      step = next;
    }

    std::copy(last_row_.begin(), last_row_.end(), bottom.level(bottom.first + 1));
    last_row_.clear();
    if (has_ends) offer_last_column(top, *best);
    strip.close(bottom);
    bottom.last_score = bottom.first_score + bottom.rise(bottom.first, bottom.last);
  }

  Strip strip;

 private:
  typename Strip::Record* records() { return records_.reserve(Strip::kChunk); }

  // A strip that the table ends in has its last row in the middle of its lanes.
  void read_last_row(const Row& bottom, Index row, Index from, Index to) {
    const Index delay = Strip::step_of(row, 0);
    const Index first = std::max(from, bottom.first + 1 + delay);
    const Index count = std::min(to, bottom.last + 1 + delay) - first;
    if (count <= 0) return;
    last_row_.resize(last_row_.size() + count);
    auto* levels = last_row_.data() + last_row_.size() - count;
    const auto* record = records() + (first - from);
    const Score shift = task_.scoring.gaps.per_letter();
    for (Index k = 0; k < count; ++k) levels[k] = strip.left(record[k], row) + shift;
  }

  void read_last_column(Index from, Index to) {
    for (Index row = 0; row < Index(last_column_.size()); ++row) {
      const Index step = Strip::step_of(row, pair_.b.size);
      if (from <= step && step < to) last_column_[row] = strip.up(records()[step - from], row);
    }
  }

  void offer_last_column(const Row& top, BestEnd& best) const {
    Score score = top.last_score;
    for (Index row = 0; row < Index(last_column_.size()); ++row) {
      score += last_column_[row];
      best.offer(score, top.i + row + 1, top.last);
    }
  }

  const Pair& pair_;
  const Task& task_;
  Buffer<typename Strip::Record> records_;
  std::vector<typename Row::Cell> last_row_;
  std::vector<Score> last_column_;  // the steps down it
};

}  // namespace aln::ALN_ISA
