// The tables of many pairs at once, one to a lane. Lanes never depend on each other, so nothing is shuffled
// between them.
#pragma once

#include "kernels/lane_scores.hpp"

namespace aln::ALN_ISA {

// The diagonals j - i that are computed, and a few more on either side.
struct Band {
  Index width() const { return high - low + 2 * kLaneColumns - 1; }

  Index low;
  Index high;
};

// Recorded cells: a band, or a block of columns with the one before it. They hold H + (i + j) * shift,
// wrapped to the lane's width, which is enough to recover the difference between neighbours. They lie
// column by column, as they are computed.
template <class T>
struct LaneTable {
  static constexpr bool kIsPartial = false;

  T* cell(Index i, Index j) const { return cells + ((j - first) * stride + i) * kLanesOf<T>; }
  T at(Index i, Index j) const { return *cell(i, j); }
  LaneTable lane(int lane) const { return {cells + lane, stride, first, shift, band}; }

  Index first_column() const { return first; }
  Score diagonal(Index i, Index j) const { return T(at(i, j) - at(i - 1, j - 1)) - 2 * shift; }
  Score left(Index i, Index j) const { return T(at(i, j) - at(i, j - 1)) - shift; }
  // A cell above the band scores too little to be on the path.
  Score up(Index i, Index j) const {
    if (j - i >= band.high) return -kNoScore / 4;
    return T(at(i, j) - at(i - 1, j)) - shift;
  }

  T* cells;
  Index stride;
  Index first;
  Score shift;
  Band band;
};

// `Source` gives the pair scores (lane_scores.hpp).
template <class Model, class T, class Source>
class LaneFill {
  static constexpr int kLanes = kLanesOf<T>;
  using Gap = GapVectors<Model, T>;

 public:
  // What a cell hands to the next in its row or column: H if local, else the shifted step into it; and the
  // gap states.
  struct Carry {
    Vec<T> level;
    Gap gap;
  };
  static constexpr Index kCarryVectors = 1 + Model::kStates;

  LaneFill(const std::vector<Pair>& pairs, const Task& task, Index rows, Index columns,
           const PairScores& scores)
      : source_(pairs, rows, columns, scores),
        task_(task),
        gaps_(task.scoring.gaps),
        model_(gaps_),
        rows_(rows),
        shift_(task.is_local() ? 0 : gaps_.per_letter()),
        vectors_((kCarryVectors * rows + columns) * kLanes) {
    for (const Pair& pair : pairs) heights_.push_back(pair.a.size);
    std::sort(heights_.begin(), heights_.end());
    heights_.erase(std::unique(heights_.begin(), heights_.end()), heights_.end());
    for (std::size_t lane = 0; lane < pairs.size(); ++lane) {
      const auto found = std::lower_bound(heights_.begin(), heights_.end(), pairs[lane].a.size);
      ranks_[lane] = found - heights_.begin();
    }
    for (Index i = 0; i < rows; ++i) {
      carry()[i] = task.is_local() ? Carry{} : edge_step(left_border(i + 1) - left_border(i));
    }
  }

  // One for each row, from one set of columns to the next.
  Carry* carry() const { return reinterpret_cast<Carry*>(vectors_.data()); }

  // Local: the best score up to and including each set of columns. Else: the shifted step into each column
  // along the lane's last row.
  Score summary(Index at, int lane) const { return vectors_[(kCarryVectors * rows_ + at) * kLanes + lane]; }

  // Computes the columns after `from`, up to `to`, and their summary.
  void summarise(Index from, Index to) {
    if (task_.is_local()) {
      local<false>(from, to, rows_, {}, true);
    } else {
      last_rows<false>(from, to, {});
    }
  }

  // The same for a table's columns, which are recorded.
  void summarise(const LaneTable<T>& table, Index to) {
    write_borders(table, to, rows_);
    if (task_.is_local()) {
      local<true>(table.first, to, rows_, table, true);
    } else {
      last_rows<true>(table.first, to, table);
    }
  }

  // Computes the table's columns up to `to`, for its first `rows` rows or its band alone.
  void record(const LaneTable<T>& table, Index to, Index rows) {
    write_borders(table, to, rows);
    if (task_.is_local()) {
      local<true>(table.first, to, rows, table, false);
    } else {
      differences(table, to, rows);
    }
  }

 private:
  struct Columns {
    Carry from_above[kLaneColumns];
    Vec<T> corner;  // the cell above and to the left of them, as the table holds it
  };

  Score left_border(Index i) const { return task_.left_border(i) + i * shift_; }
  Score top_border(Index j) const { return task_.top_border(j) + j * shift_; }
  Vec<T>* summary() const { return reinterpret_cast<Vec<T>*>(carry() + rows_); }

  // From a cell that is reached by this step along an edge, and by no gap across it.
  ALN_INLINE Carry edge_step(Score step) const {
    return {splat<T>(step), Gap::of(model_.opened(step), shift_)};
  }

  void write_borders(const LaneTable<T>& table, Index to, Index rows) const {
    for (Index j = table.first; j <= std::min(to, table.band.high); ++j) {
      store(table.cell(0, j), splat<T>(top_border(j)));
    }
    Vec<T> total = splat<T>(top_border(table.first));
    for (Index i = 1; i <= std::min(rows, table.first - table.band.low); ++i) {
      const Vec<T> level = carry()[i - 1].level;
      total = task_.is_local() ? level : total + level;
      store(table.cell(i, table.first), total);
    }
  }

  template <bool kRecord>
  ALN_NOINLINE void local(Index from, Index to, Index rows, const LaneTable<T> table, bool summarises) {
    const LocalScores<Model, T> recurrence(gaps_);
    Carry* const carried = carry();
    Vec<T> best = from > 0 ? summary()[from / kLaneColumns - 1] : Vec<T>{};
    for (Index j = from; j < to; j += kLaneColumns) {
      const auto pair = source_.columns(j);
      Vec<T> diagonal[kLaneColumns] = {};
      Gap down[kLaneColumns] = {};
      for (Index i = 0; i < rows; ++i) {
        Vec<T> left = carried[i].level;
        Gap across = carried[i].gap;
        Vec<T> paired[kLaneColumns];
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) paired[c] = diagonal[c] + pair(i, c);
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) {
          diagonal[c] = left;
          left = recurrence.template cell<Next::Beside>(paired[c], across, down[c]);
          best = larger(best, left);
          if constexpr (kRecord) store(table.cell(i + 1, j + c + 1), left);
        }
        carried[i].level = left;
        carried[i].gap = across;
      }
      if (summarises) summary()[j / kLaneColumns] = best;
    }
  }

  ALN_INLINE Columns below_border(Index j) const {
    Columns columns;
    ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) {
      columns.from_above[c] = edge_step(top_border(j + c + 1) - top_border(j + c));
    }
    columns.corner = splat<T>(top_border(j));
    return columns;
  }

  template <bool kRecord, class Scores>
  ALN_INLINE void rows_of_differences(Index from, Index to, Index j, const Scores& pair, Columns& columns,
                                      const LaneTable<T>& table) {
    const Differences<Model, T> recurrence(gaps_);
    Carry* const carried = carry();
    for (Index i = from; i < to; ++i) {
      Vec<T> left = carried[i].level;
      Gap across = carried[i].gap;
      if constexpr (kRecord) columns.corner += left;
      [[maybe_unused]] Vec<T> total = columns.corner;
      Vec<T> scores[kLaneColumns];
      ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) scores[c] = pair(i, c);
      ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) {
        recurrence.template cell<Next::Beside>(scores[c], left, across, columns.from_above[c].level,
                                               columns.from_above[c].gap);
        if constexpr (kRecord) {
          total += columns.from_above[c].level;
          store(table.cell(i + 1, j + c + 1), total);
        }
      }
      carried[i].level = left;
      carried[i].gap = across;
    }
  }

  // Stops at each length of A, to keep the last row of the lanes that end there.
  template <bool kRecord>
  ALN_NOINLINE void last_rows(Index from, Index to, const LaneTable<T> table) {
    for (Index j = from; j < to; j += kLaneColumns) {
      const auto pair = source_.columns(j);
      Columns columns = below_border(j);
      Vec<T>* steps = summary() + j;
      Index top = 0;
      for (int rank = 0; rank < int(heights_.size()); ++rank) {
        rows_of_differences<kRecord>(top, heights_[rank], j, pair, columns, table);
        top = heights_[rank];
        const auto reaches_here = load(ranks_) >= splat<T>(rank);
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) {
          steps[c] = reaches_here ? columns.from_above[c].level : steps[c];
        }
      }
    }
  }

  // Each set of columns adds a few cells to the band's upper edge, and as many to its lower one. They are
  // reached by a new gap: real alignments, though perhaps not the best.
  ALN_NOINLINE void differences(const LaneTable<T> table, Index to, Index rows) {
    Carry new_gap[kLaneColumns];
    ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) new_gap[c] = edge_step(-gaps_.surcharge(c + 1));
    for (Index j = table.first; j < to; j += kLaneColumns) {
      const Index top = std::max<Index>(0, j - table.band.high);
      if (top >= rows) break;
      Columns columns;
      if (top == 0) {
        columns = below_border(j);
      } else {
        ALN_UNROLL for (int c = 0; c < kLaneColumns; ++c) columns.from_above[c] = new_gap[c];
        columns.corner = load(table.cell(top, j));
      }
      const Index first_new_row = j - table.band.low;
      const Index bottom = std::min(rows, first_new_row + kLaneColumns);
      if (j > 0) {
        for (Index i = first_new_row; i < bottom; ++i) carry()[i] = new_gap[i - first_new_row];
      }
      rows_of_differences<true>(top, bottom, j, source_.columns(j), columns, table);
    }
  }

  Source source_;
  const Task& task_;
  const GapCosts gaps_;
  const Model model_;
  const Index rows_;
  const Score shift_;
  Buffer<T> vectors_;
  std::vector<Index> heights_;  // the distinct lengths of A, in order
  T ranks_[kLanes] = {};        // each lane's place among them
};

}  // namespace aln::ALN_ISA
