// From one row to the row a strip further down, with any kind of strip.
#pragma once

#include "kernels/rows.hpp"

namespace aln::ALN_ISA {

// Thrown when a local score comes too near the top of its lane.
struct Overflow {};

// As a template's parameter it would have each descent compiled twice.
using OnChunk = std::function<void(Index from, Index to)>;

template <class Strip>
class Descent {
  using Row = typename Strip::Row;
  using State = typename Strip::State;

 public:
  ALN_NOINLINE Descent(const Pair& pair, const Task& task) : strip(pair, task), pair_(pair), task_(task) {}

  // Gives `bottom` its place: a strip below `top`, or at the table's end, and over the same columns.
  void place(const Row& top, Row& bottom) const {
    bottom.reset(top.first, top.last, 2 * Strip::kHeight + (top.last - top.first) / 8);
    bottom.i = std::min(top.i + Strip::kHeight, pair_.a.size);
  }

  // Fills in `bottom`, which has its place, and offers the ends on the way to `best`.
  // Ends below `floor` may be left out. It calls `on_chunk(from, to)` before each chunk of steps, when
  // `bottom` is final up to column from - kLanes if that lies right of its edge.
  ALN_NOINLINE void run(const Row& top, Row& bottom, BestEnd& best, Score floor, const OnChunk& on_chunk) {
    const Index rows = bottom.i - top.i;
    const Index end = top.last + Strip::kLanes;
    State state = strip.start(top, bottom, rows);
    // Ends in the last column are read from the records of the steps that pass through it.
    const bool has_ends = task_.free.a_end && top.last == pair_.b.size && top.last > top.first;
    const Index ends_from = has_ends ? top.last : end;
    if (has_ends) last_column_.assign(rows, 0);

    Index step = top.first + 1;
    while (step < end) {
      const Index next = Strip::chunk_end(step, step < ends_from ? ends_from : end);
      on_chunk(step, next);
      if constexpr (Strip::kIsLocal) {
        if (!strip.advance_to_best(state, top, bottom, step, next, records(), floor, best)) throw Overflow();
      } else if (rows < Strip::kHeight || step >= ends_from) {
        strip.template advance<true>(state, top, bottom, step, next, records());
        if (rows < Strip::kHeight) read_last_row(bottom, rows - 1, step, next);
        if (step >= ends_from) read_last_column(step, next);
      } else {
        strip.template advance<false>(state, top, bottom, step, next, nullptr);
      }
      if (step <= top.first + Strip::kLanes && top.first + Strip::kLanes < next) strip.close(bottom);
      step = next;
    }

    std::copy(last_row_.begin(), last_row_.end(), bottom.level(bottom.first + 1));
    last_row_.clear();
    if (has_ends) offer_last_column(top, best);
    if (top.first == top.last) strip.close(bottom);
    bottom.extend_to(bottom.last);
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

// Several strips at once, each on a thread that follows the one above it along the same columns. They compute
// what one thread would, had it not pruned the rows between them.
template <class Strip>
class Pipeline {
  using Row = typename Strip::Row;
  // A thread stays this far behind the one above, so that they share no line of the cache.
  static constexpr Index kLag = 2 * Strip::kChunk;
  // Each thread adds a wait and some unpruned cells, which only so many columns repay.
  static constexpr Index kColumnsPerThread = std::max<Index>(2048, 4 * Strip::kHeight);
  static constexpr Index kFinished = std::numeric_limits<Index>::max();

 public:
  Pipeline(const Pair& pair, const Task& task) : pair_(pair), task_(task), crew_(*task.idle_threads) {}

  // How many strips to take at once below this row, with the threads that are idle now.
  int strips_below(const Row& row) {
    const Index strips_left = (pair_.a.size - row.i - 1) / Strip::kHeight + 1;
    return crew_.resize(std::min(strips_left, (row.last - row.first) / kColumnsPerThread));
  }

  // Replaces `row` by the row that many strips further down.
  void run(Row& row, int strips, BestEnd& best, Score floor, const Progress& progress) {
    while (int(stages_.size()) < strips) stages_.push_back(std::make_unique<Stage>(pair_, task_));
    for (int k = 0; k < strips; ++k) {
      Stage& stage = *stages_[k];
      stage.descent.place(k == 0 ? row : stages_[k - 1]->bottom, stage.bottom);
      stage.best = best;
      stage.final_up_to = row.first;
    }
    crew_.run([&](int k) { run_stage(k, row, floor, progress); });
    for (int k = 0; k < strips; ++k) {
      const End& end = stages_[k]->best.end;
      best.offer(end.score, end.i, end.j);
    }
    std::swap(row, stages_[strips - 1]->bottom);
  }

 private:
  struct Stage {
    Stage(const Pair& pair, const Task& task) : descent(pair, task), bottom(task.scoring), best(pair, task) {}

    Descent<Strip> descent;
    Row bottom;
    BestEnd best;
    alignas(128) std::atomic<Index> final_up_to{0};  // a column of `bottom`
  };

  void run_stage(int k, const Row& first_row, Score floor, const Progress& progress) {
    Stage& stage = *stages_[k];
    Index available = k == 0 ? kFinished : first_row.first;
    const auto wait_for = [&](Index column) {
      if (column <= available) return;
      wait_until([&] {
        crew_.check();
        available = stages_[k - 1]->final_up_to.load(std::memory_order_acquire);
        return column + kLag <= available;
      });
    };
    wait_for(first_row.first + 1);
    const Row& top = k == 0 ? first_row : stages_[k - 1]->bottom;
    stage.descent.run(top, stage.bottom, stage.best, floor, [&](Index from, Index to) {
      stage.final_up_to.store(from - Strip::kLanes, std::memory_order_release);
      progress.check();
      wait_for(to + Row::kMargin);
    });
    stage.final_up_to.store(kFinished, std::memory_order_release);
  }

  const Pair& pair_;
  const Task& task_;
  std::vector<std::unique_ptr<Stage>> stages_;
  Crew crew_;
};

}  // namespace aln::ALN_ISA
