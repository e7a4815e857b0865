// Aligns one pair strip by strip, with any kind of strip (docs/algorithms.md):
//   1. a narrow greedy pass finds a real alignment, whose score is a floor;
//   2. the exact pass computes every cell that could reach the floor, and saves some rows;
//   3. the traceback recomputes, from those rows, only the cells that could lead to where it stands.
#pragma once

#include "kernels/band.hpp"
#include "kernels/checkpoints.hpp"
#include "kernels/strip_table.hpp"

namespace aln::ALN_ISA {

template <class Strip>
class Sweep {
  using Row = typename Strip::Row;
  static constexpr Index kHeight = Strip::kHeight;
  // Saving more rows than this costs more in page faults than recomputing them does.
  static constexpr Index kMostCheckpointBytes = 32 << 20;
  static constexpr Index kFirstRadius = 96;
  static constexpr Index kStepsBetweenReports = 1 << 16;

 public:
  Sweep(const Pair& pair, const Task& task, Progress& progress)
      : strip_(pair, task),
        pair_(pair),
        task_(task),
        scoring_(task.scoring),
        progress_(progress),
        below_(scoring_),
        table_(strip_, task.memory / 4, progress) {}

  void align(Outcome& outcome) {
    Goal goal{scoring_, pair_.a.size, pair_.b.size, task_.floor, task_.free.a_end, task_.free.b_end};
    if constexpr (Strip::kIsLocal)
      goal.floor = kNoScore;
    else
      tighten(goal);

    const Index budget = std::min(task_.memory / 4, kMostCheckpointBytes);
    Checkpoints<Row> saved(scoring_, budget);
    outcome.end = sweep_all(true, [&](Row& row) {
      const bool hopeful = prune(row, from(row, goal));
      if (hopeful && task_.traceback) saved.offer(row);
      return hopeful ? furthest_column(row, rows_below(row, goal.i), from(row, goal)) : -1;
    });
    if (!task_.traceback || outcome.end.score < task_.floor) return;

    Traceback traceback(pair_, task_, outcome);
    trace(saved.rows, traceback, budget / 2);
    traceback.finish();
  }

 private:
  static Index rows_below(const Row& row, Index last_row) { return std::min(kHeight, last_row - row.i); }

  // While an alignment may still start further down, the rows above that start cost nothing.
  Goal from(const Row& row, Goal goal) const {
    goal.skips_rows |= Strip::kIsLocal || (task_.free.a_start && row.first == 0);
    return goal;
  }

  // Greedy passes, wider and wider for as long as they stay cheap beside the exact pass that would follow.
  void tighten(Goal& goal) {
    const Score per_column = scoring_.best + 2 * scoring_.extend;
    if (per_column == 0) return;
    const auto band = [&] {
      return std::min<Index>(goal.j, (goal.most_gain(0, 0) - goal.floor) / per_column);
    };
    const bool is_long = std::min(goal.i, goal.j) >= 3 * kHeight + 4 * kFirstRadius;
    for (Index radius = kFirstRadius;; radius *= 4) {
      if (!seeds_ && band() > kHeight / 2 && Seeds::can_help(pair_, task_, goal.floor))
        goal.seeds = &seeds_.emplace(pair_, scoring_, goal.floor);
      if (!is_long || band() <= (radius == kFirstRadius ? 2 * kHeight : 24 * radius)) return;
      goal.floor = std::max(goal.floor, greedy_score(goal, radius));
    }
  }

  Score greedy_score(const Goal& goal, Index radius) {
    const End end = sweep_all(false, [&](Row& row) {
      if (row.i > 0 || !task_.free.b_start) narrow_greedily(row, radius, scoring_);
      const bool is_last = row.i + kHeight >= goal.i && !goal.skips_columns;
      return is_last ? goal.j : std::min(goal.j, row.last + kHeight + (row.i == 0 ? radius : radius / 2));
    });
    return end.score;
  }

  // `choose_columns(row)` may trim the row, and gives the last column of the strip below it, or -1 to stop.
  template <class Choose>
  End sweep_all(bool reports, Choose choose_columns) {
    const Index n = pair_.a.size, m = pair_.b.size;
    BestEnd best(pair_, task_);
    if (task_.free.a_end) best.offer(task_.top_border(m), 0, m);
    Row row(scoring_);
    row.start(task_.free.b_start || Strip::kIsLocal ? m : 0, task_.free.b_start);
    while (row.i < n) {
      const Index last = choose_columns(row);
      if (last < 0) return best.end;
      descend(row, last, &best, reports);
    }
    if constexpr (!Strip::kIsLocal) {
      if (row.last == m) best.offer(row.last_score, n, m);
      if (task_.free.b_end) offer_row(row, best);
    }
    return best.end;
  }

  static void offer_row(const Row& row, BestEnd& best) {
    Score score = row.first_score;
    for (Index j = row.first; j < row.last; score += row.step(++j))
      if (score >= best.end.score) best.offer(score, row.i, j);
    best.offer(score, row.i, row.last);
  }

  // Replaces `row` by the row one strip further down, and offers the ends that it passes.
  void descend(Row& row, Index last_column, BestEnd* best, bool reports) {
    const Index rows = rows_below(row, pair_.a.size), end = last_column + Strip::kLanes;
    row.extend_to(last_column);
    below_.reset(row.first, row.last, 2 * kHeight + (row.last - row.first) / 8);
    below_.i = row.i + rows;
    auto state = strip_.start(row, below_, rows);
    // The last column is read from the records of its own steps.
    const bool ends_count =
        best && task_.free.a_end && last_column == pair_.b.size && last_column > row.first;
    const Index plain_end = ends_count ? last_column : end;
    if (ends_count) column_.assign(rows, 0);

    for (Index step = row.first + 1, next; step < end; step = next) {
      next = Strip::chunk_end(step, step < plain_end ? plain_end : end);
      if constexpr (Strip::kIsLocal) {
        if (best)
          strip_.advance_to_best(state, row, below_, step, next, records(), task_.floor, *best);
        else
          strip_.template advance<false>(state, row, below_, step, next, nullptr);
      } else if (rows < kHeight || step >= plain_end) {
        strip_.template advance<true>(state, row, below_, step, next, records());
        if (rows < kHeight) read_last_row(rows - 1, step, next);
        if (step >= plain_end) read_last_column(step, next);
      } else {
        strip_.template advance<false>(state, row, below_, step, next, nullptr);
      }
      if (next % kStepsBetweenReports == 0)
        report(reports, row.i + rows * double(next - row.first) / (end - row.first));
    }

    if constexpr (!Strip::kIsLocal)
      if (rows < kHeight)
        std::copy(last_row_.begin(), last_row_.end(), below_.level(row.first + 1)), last_row_.clear();
    if (ends_count) {
      Score score = row.last_score;
      for (Index k = 0; k < rows; ++k) best->offer(score += column_[k], row.i + k + 1, last_column);
    }
    strip_.close(below_);
    below_.last_score = below_.first_score + below_.rise(below_.first, below_.last);
    std::swap(row, below_);
    report(reports, row.i);
  }

  // A strip that the table ends in has its last row in the middle of its lanes.
  void read_last_row(Index row, Index from, Index to) {
    const Index delay = Strip::step_of(row, 0);
    const Index first = std::max(from, below_.first + 1 + delay), end = std::min(to, below_.last + 1 + delay);
    if (first >= end) return;
    last_row_.resize(last_row_.size() + (end - first));
    auto* out = last_row_.data() + last_row_.size() - (end - first);
    const auto* record = records() + (first - from);
    const Score extend = scoring_.extend;
    for (Index k = 0; k < end - first; ++k) out[k] = strip_.left(record[k], row) + extend;
  }

  void read_last_column(Index from, Index to) {
    for (Index row = 0; row < Index(column_.size()); ++row) {
      const Index step = Strip::step_of(row, pair_.b.size);
      if (from <= step && step < to) column_[row] = strip_.up(records()[step - from], row);
    }
  }

  void trace(std::vector<Row>& saved, Traceback& traceback, Index budget) {
    for (; !saved.empty() && !traceback.done(); saved.pop_back()) {
      Row& row = saved.back();
      if (row.i >= traceback.i) continue;
      const Goal goal{scoring_, traceback.i, traceback.j, traceback.score, false, false};
      prune(row, from(row, goal));
      if (goal.i - row.i <= kHeight) {
        row.extend_to(goal.j);
        table_.cover(row, below_);
        traceback.walk(table_);
        continue;
      }
      Checkpoints<Row> closer(scoring_, budget);
      for (closer.offer(row); goal.i - row.i > kHeight; closer.offer(row)) {
        descend(row, furthest_column(row, kHeight, from(row, goal)), nullptr, false);
        prune(row, from(row, goal));
      }
      trace(closer.rows, traceback, budget / 2);
    }
  }

  typename Strip::Record* records() { return records_.reserve(Strip::kChunk); }

  void report(bool reports, double rows_done) {
    reports ? progress_.reach(rows_done / pair_.a.size) : progress_.check();
  }

  Strip strip_;
  const Pair& pair_;
  const Task& task_;
  const Scoring& scoring_;
  Progress& progress_;
  std::optional<Seeds> seeds_;
  Row below_;
  StripTable<Strip> table_;
  Buffer<typename Strip::Record> records_;
  std::vector<std::remove_pointer_t<decltype(std::declval<Row>().level(0))>> last_row_;
  std::vector<Score> column_;
};

}  // namespace aln::ALN_ISA
