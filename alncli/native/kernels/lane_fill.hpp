// The tables of many pairs at once, one to a lane. Lanes never depend on each other, so nothing is shuffled
// between them.
#pragma once

#include "kernels/lane_scores.hpp"

namespace aln::ALN_ISA {

// The diagonals j - i that are computed, and a few more on either side.
struct Band {
  Index low, high;

  Index width() const { return high - low + 2 * kLaneColumns - 1; }
};

// Recorded cells: a band, or a block of columns with the one before it. They hold H + (i + j) * shift,
// wrapped to the lane's width, which is enough to recover the difference between neighbours.
template <class T>
struct LaneTable {
  static constexpr bool kIsPartial = false;

  T* cell(Index i, Index j) const { return cells + (i * stride + j - first) * kLanesOf<T>; }
  T at(Index i, Index j) const { return *cell(i, j); }
  LaneTable lane(int lane) const { return {cells + lane, stride, first, shift, band}; }

  Index first_column() const { return first; }
  Score diagonal(Index i, Index j) const { return T(at(i, j) - at(i - 1, j - 1)) - 2 * shift; }
  Score left(Index i, Index j) const { return T(at(i, j) - at(i, j - 1)) - shift; }
  // A cell above the band scores too little to be on the path.
  Score up(Index i, Index j) const {
    return j - i >= band.high ? -kNoScore / 4 : T(at(i, j) - at(i - 1, j)) - shift;
  }

  T* cells;
  Index stride, first;
  Score shift;
  Band band;
};

template <class T, class Source>
class LaneFill {
  static constexpr int kLanes = kLanesOf<T>;

 public:
  template <class Scores>
  LaneFill(const std::vector<Pair>& pairs, const Task& task, Index rows, Index columns, const Scores& scores)
      : source_(pairs, rows, columns, scores),
        task_(task),
        scoring_(task.scoring),
        rows_(rows),
        shift_(task.is_local() ? 0 : scoring_.extend),
        vectors_((2 * rows + columns) * kLanes) {
    for (const Pair& pair : pairs) heights_.push_back(pair.a.size);
    std::sort(heights_.begin(), heights_.end());
    heights_.erase(std::unique(heights_.begin(), heights_.end()), heights_.end());
    for (std::size_t lane = 0; lane < pairs.size(); ++lane)
      ranks_[lane] =
          std::lower_bound(heights_.begin(), heights_.end(), pairs[lane].a.size) - heights_.begin();
    for (Index i = 0; i < rows; ++i) {
      carry()[2 * i] = splat<T>(left_border(i + 1) - left_border(i));
      carry()[2 * i + 1] = task.is_local() ? Vec<T>{} : carry()[2 * i] - T(scoring_.opening);
    }
  }

  // Two vectors for each row, which carry it from one set of columns to the next.
  Vec<T>* carry() const { return reinterpret_cast<Vec<T>*>(vectors_.data()); }
  // Local: the best score up to and including each set of columns. Else: the step into each column along the
  // lane's last row.
  Score summary(Index at, int lane) const { return vectors_[(2 * rows_ + at) * kLanes + lane]; }

  // Computes the columns after `from`, up to `to`, and their summary.
  void summarise(Index from, Index to, const LaneTable<T>* table) {
    if (table) write_borders(*table, to, rows_);
    if (task_.is_local())
      table ? local<true>(from, to, rows_, *table, true) : local<false>(from, to, rows_, {}, true);
    else
      table ? last_rows<true>(from, to, *table) : last_rows<false>(from, to, {});
  }

  // Computes the table's columns up to `to`, for its first `rows` rows or its band alone.
  void record(const LaneTable<T>& table, Index to, Index rows) {
    write_borders(table, to, rows);
    task_.is_local() ? local<true>(table.first, to, rows, table, false) : differences(table, to, rows);
  }

 private:
  struct Columns {
    Vec<T> above[kLaneColumns], down[kLaneColumns], total[kLaneColumns];
  };

  Score left_border(Index i) const { return task_.left_border(i) + i * shift_; }
  Score top_border(Index j) const { return task_.top_border(j) + j * shift_; }
  Vec<T>* summary() const { return carry() + 2 * rows_; }

  void write_borders(const LaneTable<T>& table, Index to, Index rows) const {
    for (Index j = table.first; j <= std::min(to, table.band.high); ++j)
      store(table.cell(0, j), splat<T>(top_border(j)));
    Vec<T> total = splat<T>(top_border(table.first));
    for (Index i = 1; i <= std::min(rows, table.first - table.band.low); ++i)
      store(table.cell(i, table.first),
            total = task_.is_local() ? carry()[2 * i - 2] : total + carry()[2 * i - 2]);
  }

  template <bool kRecord>
  __attribute__((noinline)) void local(Index from, Index to, Index rows, const LaneTable<T> table,
                                       bool summarises) {
    const Vec<T> open = Absolute<T>::cost(scoring_.gap(1)), extend = Absolute<T>::cost(scoring_.extend);
    Vec<T>*const carried = carry(), best = from ? summary()[from / kLaneColumns - 1] : Vec<T>{};
    for (Index j = from; j < to; j += kLaneColumns) {
      const auto pair = source_.columns(j);
      Vec<T> diagonal[kLaneColumns] = {}, down[kLaneColumns] = {};
      for (Index i = 0; i < rows; ++i) {
        Vec<T> left = carried[2 * i], across = carried[2 * i + 1], paired[kLaneColumns];
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) paired[c] = diagonal[c] + pair(i, c);
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) {
          diagonal[c] = left;
          left = Absolute<T>::cell(paired[c], open, extend, across, down[c]);
          best = larger(best, left);
          if constexpr (kRecord) store(table.cell(i + 1, j + c + 1), left);
        }
        carried[2 * i] = left, carried[2 * i + 1] = across;
      }
      if (summarises) summary()[j / kLaneColumns] = best;
    }
  }

  ALN_INLINE Columns below_border(Index j) const {
    Columns columns;
    ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) {
      columns.above[c] = splat<T>(top_border(j + c + 1) - top_border(j + c));
      columns.down[c] = columns.above[c] - T(scoring_.opening);
      columns.total[c] = splat<T>(top_border(j + c + 1));
    }
    return columns;
  }

  template <bool kRecord, class Scores>
  ALN_INLINE void rows_of_differences(Index from, Index to, Index j, const Scores& pair, Columns& columns,
                                      const LaneTable<T>& table) {
    const Vec<T> opening = splat<T>(scoring_.opening);
    Vec<T>* const carried = carry();
    for (Index i = from; i < to; ++i) {
      Vec<T> left = carried[2 * i], across = carried[2 * i + 1], scores[kLaneColumns];
      ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) scores[c] = pair(i, c);
      ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) {
        Differences<T>::cell(scores[c], opening, left, across, columns.above[c], columns.down[c]);
        if constexpr (kRecord) store(table.cell(i + 1, j + c + 1), columns.total[c] += left);
      }
      carried[2 * i] = left, carried[2 * i + 1] = across;
    }
  }

  template <bool kRecord>
  __attribute__((noinline)) void last_rows(Index from, Index to, const LaneTable<T> table) {
    for (Index j = from; j < to; j += kLaneColumns) {
      const auto pair = source_.columns(j);
      Columns columns = below_border(j);
      Vec<T>* steps = summary() + j;
      for (int rank = 0; rank < int(heights_.size()); ++rank) {
        rows_of_differences<kRecord>(rank ? heights_[rank - 1] : 0, heights_[rank], j, pair, columns, table);
        const auto ends_below = load(ranks_) >= splat<T>(rank);
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) steps[c] = ends_below ? columns.above[c] : steps[c];
      }
    }
  }

  // The band's edges are reached by gaps: real alignments, though perhaps not the best.
  __attribute__((noinline)) void differences(const LaneTable<T> table, Index to, Index rows) {
    const Vec<T> opening = splat<T>(scoring_.opening);
    for (Index j = table.first; j < to; j += kLaneColumns) {
      const Index top = std::max<Index>(0, j - table.band.high), new_row = j - table.band.low;
      if (top >= rows) break;
      Columns columns = below_border(j);
      if (top > 0) {
        columns.above[0] = -opening, columns.down[0] = -opening - opening;
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) columns.total[c] =
            load(table.cell(top, j)) - opening;
      }
      if (j > 0 && new_row < rows)
        carry()[2 * new_row] = -opening, carry()[2 * new_row + 1] = -opening - opening;
      rows_of_differences<true>(top, std::min(rows, new_row + kLaneColumns), j, source_.columns(j), columns,
                                table);
    }
  }

  Source source_;
  const Task& task_;
  const Scoring& scoring_;
  const Index rows_;
  const Score shift_;
  Buffer<T> vectors_;
  std::vector<Index> heights_;  // the distinct lengths of A, in order
  T ranks_[kLanes] = {};        // each lane's place among them
};

}  // namespace aln::ALN_ISA
