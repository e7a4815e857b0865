// One row of the table over a range of columns: all that a strip needs from the strip above it.
#pragma once

#include "simd/vector.hpp"

namespace aln::ALN_ISA {

// The columns after `first` each have a cell in `kArrays` arrays. Column `first` is the left edge.
template <class T, int kArrays>
class RowCells {
 public:
  // Strips read and write this far beyond either end.
  static constexpr Index kMargin = 96;

  T* level(Index j) const { return cells_.data() + (j - origin_); }
  T* gap(Index j) const { return level(j) + stride_; }
  Index bytes() const { return cells_.capacity() * sizeof(T) + sizeof(*this); }

  // Takes this range, with undefined cells and some room to grow.
  void reset(Index first_column, Index last_column, Index room) {
    first = first_column, last = last_column, origin_ = first - kMargin;
    const Index needed = last - origin_ + kMargin + 1;
    if (needed > stride_ || !cells_.data()) cells_.reserve((stride_ = needed + room) * kArrays);
  }

  void copy_from(const RowCells& other, Index room = 0) {
    reset(other.first, other.last, room);
    i = other.i, first_score = other.first_score, last_score = other.last_score;
    for (int array = 0; array < kArrays; ++array)
      std::memcpy(level(first) + array * stride_, other.level(first) + array * other.stride_,
                  (last - first + 1) * sizeof(T));
  }

  Index i = 0, first = 0, last = 0;
  Score first_score = 0, last_score = 0;

 protected:
  void make_room(Index last_column) {
    if (last_column - origin_ + kMargin < stride_) return;
    RowCells grown;
    grown.copy_from(*this, last_column - last);
    *this = std::move(grown);
  }

 private:
  Buffer<T> cells_;
  Index origin_ = 0, stride_ = 0;
};

// level(j) and gap(j) are `above` and `down` of `Differences` for the cell below column j.
// Linear gaps (`kArrays` is 1) need no second array.
template <class T, int kArrays>
class DifferenceRow : public RowCells<T, kArrays> {
  using Cells = RowCells<T, kArrays>;

 public:
  using Cells::first, Cells::last, Cells::level, Cells::gap, Cells::last_score;

  explicit DifferenceRow(const Scoring& scoring) : opening_(scoring.opening), extend_(scoring.extend) {}

  void start(Index columns, bool free) {
    this->reset(0, 0, columns);
    set_edge(-opening_);
    if (free) fill(columns, extend_, extend_), last = columns;
  }

  // No step along a row is steeper than this.
  static Score steepest(const Scoring& scoring) {
    return scoring.best + scoring.extend + 2 * scoring.opening;
  }

  Score step(Index j) const { return *level(j) - extend_; }

  // H(to) - H(from)
  Score rise(Index from, Index to) const {
    using Sum = std::conditional_t<sizeof(T) <= 2, std::int32_t, Score>;
    constexpr Index kSafeTerms = 1 << 15;
    Score total = -(to - from) * extend_;
    for (; from < to; from += kSafeTerms) {
      const T* steps = level(from + 1);
      Sum sum = 0;
      for (Index k = 0, count = std::min(kSafeTerms, to - from); k < count; ++k) sum += steps[k];
      total += sum;
    }
    return total;
  }

  Score descent(Index j) const {
    if constexpr (kArrays == 1) return -extend_;
    return Score(*gap(j)) - *level(j) - extend_;
  }

  // `down` is the first step down the left edge, without the gap's extension.
  void set_edge([[maybe_unused]] Score down) {
    *level(first) = 0;
    if constexpr (kArrays == 2) *gap(first) = down;
  }

  // The new cells are reached by a gap from the last one: real alignments, though perhaps not the best.
  void extend_to(Index column) {
    if (column <= last) return;
    fill(column, -opening_, 0);
    last_score -= opening_ + (column - last) * extend_;
    last = column;
  }

 private:
  void fill(Index column, Score first_step, Score later_steps) {
    this->make_room(column);
    std::fill(level(last + 1), level(column + 1), T(later_steps));
    *level(last + 1) = first_step;
    if constexpr (kArrays == 2) {
      std::fill(gap(last + 1), gap(column + 1), T(later_steps - opening_));
      *gap(last + 1) = first_step - opening_;
    }
  }

  Score opening_, extend_;
};

// For local alignment: level(j) is H, and gap(j) the best score that reaches the cell below in a gap.
template <class T>
class AbsoluteRow : public RowCells<T, 2> {
  using Cells = RowCells<T, 2>;

 public:
  using Cells::first, Cells::last, Cells::level, Cells::gap, Cells::last_score;

  explicit AbsoluteRow(const Scoring&) {}

  void start(Index columns, bool) {
    this->reset(0, 0, columns);
    *level(0) = *gap(0) = 0;
    extend_to(columns);
  }

  // Pruned cells read as zero, so a step can have any size.
  static Score steepest(const Scoring&) { return -kNoScore / 2; }

  Score rise(Index from, Index to) const { return Score(*level(to)) - *level(from); }
  Score descent(Index j) const { return Score(*gap(j)) - *level(j); }

  // The margin is cleared too, since lanes that run past the end must find nothing there.
  void extend_to(Index column) {
    this->make_room(column);
    std::fill(level(last + 1), level(column + Cells::kMargin), T(0));
    std::fill(gap(last + 1), gap(column + Cells::kMargin), T(0));
    if (column > last) last = column, last_score = 0;
  }
};

}  // namespace aln::ALN_ISA
