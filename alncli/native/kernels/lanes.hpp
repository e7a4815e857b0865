// Aligns a group of pairs, one to a lane: in a band if it is given one, else in blocks of columns that fit
// the cache and are computed a second time for the traceback.
#pragma once

#include "kernels/lane_fill.hpp"

namespace aln::ALN_ISA {

template <class T, class Source>
class LaneAligner {
  static constexpr Index kBlockBytes = 512 << 10, kWholeTableBytes = 1 << 20;

 public:
  template <class Scores>
  LaneAligner(LaneGroup& group, const Task& task, Index rows, Index columns, const Scores& scores)
      : fill_(group.pairs, task, rows, columns, scores),
        group_(group),
        task_(task),
        scoring_(task.scoring),
        count_(group.pairs.size()),
        rows_(rows),
        columns_(columns),
        shift_(task.is_local() ? 0 : scoring_.extend) {}

  void align_in_band() {
    Band band{0, 0};
    for (const Pair& pair : group_.pairs)
      band = {std::min(band.low, pair.b.size - pair.a.size), std::max(band.high, pair.b.size - pair.a.size)};
    band = {band.low - group_.band_radius, band.high + group_.band_radius};
    T* cells = reserve((rows_ + 1) * band.width()) + (kLaneColumns - 1 - band.low) * kLanesOf<T>;
    const LaneTable<T> table{cells, band.width() - 1, 0, shift_, band};
    fill_.record(table, columns_, rows_);
    for (int lane = 0; lane < count_; ++lane) {
      const Pair& pair = group_.pairs[lane];
      const LaneTable<T> own = table.lane(lane);
      const Score score = corner_score(pair, own);
      if (std::max(score, task_.floor) <= best_outside(pair, band)) continue;
      group_.outcomes[lane].end = {score, pair.a.size, pair.b.size};
      trace_whole(own, pair, task_, group_.outcomes[lane]);
    }
  }

  void align_in_blocks(Progress& progress) {
    const Index column_bytes = (rows_ + 1) * sizeof(Vec<T>);
    const Index width = std::min(
        columns_, column_bytes * columns_ <= kWholeTableBytes
                      ? columns_
                      : std::max(kNarrowestLaneBlock, round_up(kBlockBytes / column_bytes, kLaneColumns)));
    const Index blocks = (columns_ + width - 1) / width, block_size = (rows_ + 1) * (width + 1);
    T* cells = reserve(block_size + (task_.traceback ? blocks * 2 * rows_ : 0));
    const auto saved = [&](Index block) { return cells + (block_size + block * 2 * rows_) * kLanesOf<T>; };
    const auto table_of = [&](Index block) {
      return LaneTable<T>{cells, width + 1, block * width, shift_, {-rows_ - 1, columns_ + 1}};
    };

    for (Index block = 0; block < blocks; ++block) {
      const LaneTable<T> table = table_of(block);
      const Index to = std::min(columns_, table.first + width);
      const auto ends_here = [&](const Pair& pair) { return table.first < pair.b.size && pair.b.size <= to; };
      const bool has_ends =
          task_.free.a_end && std::any_of(group_.pairs.begin(), group_.pairs.end(), ends_here);
      if (task_.traceback) std::memcpy(saved(block), fill_.carry(), 2 * rows_ * sizeof(Vec<T>));
      fill_.summarise(table.first, to,
                      has_ends || (task_.traceback && block + 1 == blocks) ? &table : nullptr);
      for (int lane = 0; lane < count_; ++lane)
        if (ends_here(group_.pairs[lane])) find_end(lane, table.lane(lane));
      progress.reach(double(to) / columns_);
    }
    if (!task_.traceback) return;

    std::vector<std::optional<Traceback>> walks(count_);
    for (Index block = blocks - 1; block >= 0; --block) {
      const LaneTable<T> table = table_of(block);
      if (const Index rows = rows_needed(walks, table.first); rows > 0 && block + 1 < blocks) {
        std::memcpy(fill_.carry(), saved(block), 2 * rows * sizeof(Vec<T>));
        fill_.record(table, table.first + width, rows);
      }
      for (int lane = 0; lane < count_; ++lane) walk(lane, table.lane(lane), walks[lane]);
      progress.check();
    }
    for (std::optional<Traceback>& walk : walks)
      if (walk) walk->finish();
  }

 private:
  T* reserve(Index vectors) { return reinterpret_cast<T*>(group_.table.reserve(vectors * sizeof(Vec<T>))); }

  // The sum of the steps up the last cell's diagonal, taken as many at a time as cannot wrap.
  Score corner_score(const Pair& pair, const LaneTable<T>& table) const {
    const Score steepest = scoring_.best + 2 * scoring_.extend + 2 * scoring_.opening;
    const Index stride = std::numeric_limits<T>::max() / std::max<Score>(1, steepest);
    Index i = pair.a.size, j = pair.b.size;
    Score score = 0;
    for (Index step; (step = std::min({stride, i, j})) > 0; i -= step, j -= step)
      score += T(table.at(i, j) - table.at(i - step, j - step)) - 2 * step * shift_;
    return score - scoring_.gap(i + j);
  }

  // A path that leaves the band needs a gap in each sequence, which leaves fewer letters to pair.
  Score best_outside(const Pair& pair, const Band& band) const {
    const auto bound = [&](Index unpaired, Index length, Index other) {
      return scoring_.best * (length - unpaired) - scoring_.gap(unpaired) -
             scoring_.gap(unpaired + other - length);
    };
    return std::max(bound(1 - band.low, pair.a.size, pair.b.size),
                    bound(band.high + 1, pair.b.size, pair.a.size));
  }

  // A local end is at first known only roughly: the last cell of the set of columns that holds it.
  void find_end(int lane, const LaneTable<T>& table) {
    const Pair& pair = group_.pairs[lane];
    End& end = group_.outcomes[lane].end;
    if (!task_.is_local()) {
      end = best_end(
          pair, task_, [&](Index j) { return fill_.summary(j - 1, lane) - shift_; },
          [&](Index i) { return table.up(i, pair.b.size); });
      return;
    }
    Index set = (pair.b.size - 1) / kLaneColumns;
    const Score best = fill_.summary(set, lane);
    if (best > Absolute<T>::highest(scoring_)) return;
    while (set > 0 && fill_.summary(set - 1, lane) == best) --set;
    end = best == 0 ? End{0, 0, 0} : End{best, pair.a.size, std::min((set + 1) * kLaneColumns, pair.b.size)};
  }

  bool is_wanted(const End& end) const { return end.score != kNoScore && end.score >= task_.floor; }

  Index rows_needed(const std::vector<std::optional<Traceback>>& walks, Index first_column) const {
    Index rows = 0;
    for (int lane = 0; lane < count_; ++lane) {
      const End& end = group_.outcomes[lane].end;
      if (!walks[lane] && is_wanted(end) && end.j > first_column) rows = std::max(rows, end.i);
      if (walks[lane] && !walks[lane]->done() && walks[lane]->j > first_column)
        rows = std::max(rows, walks[lane]->i);
    }
    return rows;
  }

  void walk(int lane, const LaneTable<T>& table, std::optional<Traceback>& walk) {
    Outcome& outcome = group_.outcomes[lane];
    if (!walk && is_wanted(outcome.end) && (outcome.end.j > table.first || table.first == 0)) {
      if (task_.is_local() && outcome.end.score > 0) outcome.end = exact_end(outcome.end, table);
      walk.emplace(group_.pairs[lane], task_, outcome);
    }
    if (walk) walk->walk(table);
  }

  static End exact_end(const End& rough, const LaneTable<T>& table) {
    for (Index j = (rough.j - 1) / kLaneColumns * kLaneColumns + 1;; ++j)
      for (Index i = 1; i <= rough.i; ++i)
        if (table.at(i, j) == rough.score) return {rough.score, i, j};
  }

  LaneFill<T, Source> fill_;
  LaneGroup& group_;
  const Task& task_;
  const Scoring& scoring_;
  const int count_;
  const Index rows_, columns_;
  const Score shift_;
};

template <class T, class Source>
void align_with_source(LaneGroup& group, const Task& task, Progress& progress) {
  Index rows = 0, columns = 0;
  Code bound = 0;
  for (const Pair& pair : group.pairs) {
    rows = std::max(rows, pair.a.size), columns = std::max(columns, round_up(pair.b.size, kLaneColumns));
    bound = std::max(bound, pair.bound());
  }
  using Aligner = LaneAligner<T, Source>;
  Aligner aligner =
      task.is_local() ? Aligner(group, task, rows, columns, PairScores<Absolute<T>>(task.scoring, bound))
                      : Aligner(group, task, rows, columns, PairScores<Differences<T>>(task.scoring, bound));
  group.band_radius ? aligner.align_in_band() : aligner.align_in_blocks(progress);
}

template <class T>
void align_group_in(LaneGroup& group, const Task& task, Progress& progress) {
  if (group.shared == Shared::Query) align_with_source<T, SharedQueryScores<T>>(group, task, progress);
  if (group.shared == Shared::Target) align_with_source<T, SharedTargetScores<T>>(group, task, progress);
  if (group.shared == Shared::Nothing) align_with_source<T, EqualityScores<T>>(group, task, progress);
}

inline void align_in_lanes(LaneGroup& group, const Task& task, Progress& progress) {
  group.lane_bytes == 1 ? align_group_in<std::int8_t>(group, task, progress)
                        : align_group_in<std::int16_t>(group, task, progress);
}

}  // namespace aln::ALN_ISA
