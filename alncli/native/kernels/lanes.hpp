// Many pairs at once, one to a lane. Lanes never depend on each other, so nothing is shuffled between them.
#pragma once

#include "kernels/lane_scores.hpp"

namespace aln::ALN_ISA {

// One lane of the recorded cells. They hold H + (i + j) * shift, wrapped to the lane's width, which is
// enough to recover the difference between neighbours.
template <class T>
class LaneTable {
 public:
  static constexpr bool kIsPartial = false;

  LaneTable(const T* cells, Index rows, const Task& task)
      : cells_(cells), rows_(rows), task_(task), shift_(task.is_local() ? 0 : task.scoring.extend) {}

  T at(Index i, Index j) const {
    if (i == 0) return task_.top_border(j) + j * shift_;
    if (j == 0) return task_.left_border(i) + i * shift_;
    const std::size_t column = j - 1;
    return cells_[((column / kLaneColumns * rows_ + i - 1) * kLaneColumns + column % kLaneColumns) *
                  kLanesOf<T>];
  }
  Score diagonal(Index i, Index j) const { return T(at(i, j) - at(i - 1, j - 1)) - 2 * shift_; }
  Score up(Index i, Index j) const { return T(at(i, j) - at(i - 1, j)) - shift_; }
  Score left(Index i, Index j) const { return T(at(i, j) - at(i, j - 1)) - shift_; }

 private:
  const T* cells_;
  Index rows_;
  const Task& task_;
  Score shift_;
};

template <class T>
class LaneAligner {
  static constexpr int kLanes = kLanesOf<T>;
  static constexpr Index kColumnsBetweenReports = 1024;

 public:
  LaneAligner(LaneGroup& group, const Task& task, Progress& progress)
      : group_(group), task_(task), scoring_(task.scoring), progress_(progress) {
    for (const Pair& pair : group.pairs) {
      rows_ = std::max(rows_, pair.a.size),
      columns_ = std::max(columns_, round_up(pair.b.size, kLaneColumns));
      bound_ = std::max(bound_, pair.bound());
    }
    scratch_.reserve((2 * rows_ + columns_) * kLanes);
    if (task.traceback || task.free.a_end)
      cells_ = reinterpret_cast<T*>(group.table.reserve(rows_ * columns_ * sizeof(Vec<T>)));
  }

  void align() {
    switch (group_.shared) {
      case Shared::Query:
        return align_with<SharedQueryScores<T>>();
      case Shared::Target:
        return align_with<SharedTargetScores<T>>();
      case Shared::Nothing:
        return align_with<EqualityScores<T>>();
    }
  }

 private:
  // Two vectors for each row, which carry it from one set of columns to the next; then a summary by column.
  Vec<T>* carried() const { return reinterpret_cast<Vec<T>*>(scratch_.data()); }
  Vec<T>* summary() const { return carried() + 2 * rows_; }
  Score summary(Index at, int lane) const { return scratch_[(2 * rows_ + at) * kLanes + lane]; }

  template <class Source>
  void align_with() {
    if (task_.is_local()) {
      Source source(group_.pairs, rows_, columns_, PairScores<Absolute<T>>(scoring_, bound_));
      cells_ ? fill_local<true>(source) : fill_local<false>(source);
    } else {
      Source source(group_.pairs, rows_, columns_, PairScores<Differences<T>>(scoring_, bound_));
      cells_ ? fill_differences<true>(source) : fill_differences<false>(source);
    }
    for (int lane = 0; lane < int(group_.pairs.size()); ++lane) finish(lane);
  }

  // The summary is the best score up to each set of columns.
  template <bool kRecord, class Source>
  __attribute__((noinline)) void fill_local(Source& source) {
    const Vec<T> open = Absolute<T>::cost(scoring_.gap(1)), extend = Absolute<T>::cost(scoring_.extend);
    Vec<T>*const carry = carried(), *record = reinterpret_cast<Vec<T>*>(cells_), best{};
    const Index rows = rows_;
    std::memset(carry, 0, 2 * rows * sizeof(Vec<T>));
    for (Index j = 0; j < columns_; j += kLaneColumns) {
      const auto pair = source.columns(j);
      Vec<T> diagonal[kLaneColumns] = {}, down[kLaneColumns] = {};
      for (Index i = 0; i < rows; ++i) {
        Vec<T> left = carry[2 * i], across = carry[2 * i + 1], paired[kLaneColumns];
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) paired[c] = diagonal[c] + pair(i, c);
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) {
          diagonal[c] = left;
          left = Absolute<T>::cell(paired[c], open, extend, across, down[c]);
          best = larger(best, left);
          if constexpr (kRecord) *record++ = left;
        }
        carry[2 * i] = left, carry[2 * i + 1] = across;
      }
      summary()[j / kLaneColumns] = best;
      if (j % kColumnsBetweenReports == 0) progress_.reach(double(j) / columns_);
    }
  }

  // The summary is the step into each column along each lane's own last row.
  template <bool kRecord, class Source>
  __attribute__((noinline)) void fill_differences(Source& source) {
    const Score shift = scoring_.extend;
    const Vec<T> opening = splat<T>(scoring_.opening);
    Vec<T>*const carry = carried(), *record = reinterpret_cast<Vec<T>*>(cells_);
    for (Index i = 0; i < rows_; ++i) {
      carry[2 * i] = splat<T>(task_.left_border(i + 1) - task_.left_border(i) + shift);
      carry[2 * i + 1] = carry[2 * i] - opening;
    }
    T ranks[kLanes] = {};
    const std::vector<Index> heights = rank_heights(ranks);

    for (Index j = 0; j < columns_; j += kLaneColumns) {
      const auto pair = source.columns(j);
      Vec<T> above[kLaneColumns], down[kLaneColumns], total[kLaneColumns], *last_steps = summary() + j;
      ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) {
        above[c] = splat<T>(task_.top_border(j + c + 1) - task_.top_border(j + c) + shift);
        down[c] = above[c] - opening;
        total[c] = splat<T>(task_.top_border(j + c + 1) + (j + c + 1) * shift);
        last_steps[c] = Vec<T>{};
      }
      Index i = 0;
      for (int rank = 0; rank < int(heights.size()); ++rank) {
        for (const Index height = heights[rank]; i < height; ++i) {
          Vec<T> left = carry[2 * i], across = carry[2 * i + 1], scores[kLaneColumns];
          ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) scores[c] = pair(i, c);
          ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) {
            Differences<T>::cell(scores[c], opening, left, across, above[c], down[c]);
            if constexpr (kRecord) *record++ = total[c] += left;
          }
          carry[2 * i] = left, carry[2 * i + 1] = across;
        }
        const auto ends_here = load(ranks) == splat<T>(rank);
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) last_steps[c] =
            ends_here ? above[c] : last_steps[c];
      }
      if (j % kColumnsBetweenReports == 0) progress_.reach(double(j) / columns_);
    }
  }

  // The distinct lengths of A in order, and each lane's place among them.
  std::vector<Index> rank_heights(T* ranks) const {
    std::vector<Index> heights;
    for (const Pair& pair : group_.pairs) heights.push_back(pair.a.size);
    std::sort(heights.begin(), heights.end());
    heights.erase(std::unique(heights.begin(), heights.end()), heights.end());
    for (const Pair& pair : group_.pairs)
      *ranks++ = std::lower_bound(heights.begin(), heights.end(), pair.a.size) - heights.begin();
    return heights;
  }

  void finish(int lane) {
    const Pair& pair = group_.pairs[lane];
    Outcome& outcome = group_.outcomes[lane];
    const LaneTable<T> table(cells_ ? cells_ + lane : nullptr, rows_, task_);
    if (task_.is_local()) {
      outcome.end = local_end(lane, table);
      if (outcome.end.score == kNoScore) return;
    } else {
      const Score shift = scoring_.extend;
      outcome.end = best_end(
          pair, task_, [&](Index j) { return summary(j - 1, lane) - shift; },
          [&](Index i) { return table.up(i, pair.b.size); });
    }
    trace_whole(table, pair, task_, outcome);
  }

  // Without a table the end is known only roughly: its column is at most the one returned.
  End local_end(int lane, const LaneTable<T>& table) const {
    const Pair& pair = group_.pairs[lane];
    const Score best = summary(columns_ / kLaneColumns - 1, lane);
    if (best > Absolute<T>::highest(scoring_)) return {};
    if (best == 0) return {0, 0, 0};
    Index before = 0;
    while (summary(before / kLaneColumns, lane) != best) before += kLaneColumns;
    const Index last = std::min(before + kLaneColumns, pair.b.size);
    for (Index j = before + 1; cells_ && j <= last; ++j)
      for (Index i = 1; i <= pair.a.size; ++i)
        if (table.at(i, j) == best) return {best, i, j};
    return {best, pair.a.size, last};
  }

  LaneGroup& group_;
  const Task& task_;
  const Scoring& scoring_;
  Progress& progress_;
  Index rows_ = 0, columns_ = 0;
  Code bound_ = 0;
  Buffer<T> scratch_;
  T* cells_ = nullptr;
};

inline void align_in_lanes(LaneGroup& group, const Task& task, Progress& progress) {
  if (group.lane_bytes == 1)
    LaneAligner<std::int8_t>(group, task, progress).align();
  else
    LaneAligner<std::int16_t>(group, task, progress).align();
}

}  // namespace aln::ALN_ISA
