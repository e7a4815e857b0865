// The layout of a strip, and the pair scores that its steps need.
//
// A strip is a band of rows that is swept from left to right with all of its state in registers. Each lane
// owns a few consecutive rows and runs one column behind the lane that owns the rows above, so no lane waits
// for another within a step. The last lane is on top, and at step t it is in column t.
#pragma once

#include "kernels/recurrences.hpp"

namespace aln::ALN_ISA {

template <int kLaneCount, int kRowsPerLane>
struct StripLayout {
  static constexpr int kLanes = kLaneCount;
  static constexpr int kHeight = kLanes * kRowsPerLane;
  // Scores are prepared for this many steps at a time, starting at its multiples.
  static constexpr Index kChunk = 256;

  // `row` counts from 0 at the top of the strip.
  static int lane_of(Index row) { return kLanes - 1 - row / kRowsPerLane; }
  static int place_of(Index row) { return row % kRowsPerLane; }
  static Index step_of(Index row, Index j) { return j + row / kRowsPerLane; }
  static Index chunk_end(Index step, Index limit) { return std::min(limit, (step / kChunk + 1) * kChunk); }
};

// Copies the letters of `count` columns from `column` on, and returns a bound above their codes.
template <class T>
Code copy_columns(const Letters& b, Index column, Index count, T padding, T* out) {
  const Index skipped = std::clamp<Index>(1 - column, 0, count);
  const Index real = std::clamp<Index>(b.size - column + 1, skipped, count) - skipped;
  std::fill(out, out + skipped, padding);
  std::fill(out + skipped + real, out + count, padding);
  if (real == 0) return 0;
  const auto copy = [real](const auto* __restrict from, T* __restrict to) ALN_ALWAYS {
    auto highest = from[0];
    for (Index k = 0; k < real; ++k) to[k] = from[k], highest = highest < from[k] ? from[k] : highest;
    return Code(highest) + 1;
  };
  const Index start = column - 1 + skipped;
  return b.is_wide() ? copy(b.words() + start, out + skipped) : copy(b.bytes() + start, out + skipped);
}

constexpr int kAffineDepth = 4;  // rows a lane

template <class T>
using AffineLayout = StripLayout<kLanesOf<T>, kAffineDepth>;

// Where only equality counts, a score is one comparison. Elsewhere each row's scores along B (its profile)
// are transposed into lanes. The choice is made chunk by chunk, so a few N do not slow a whole genome.
template <class T, class Recurrence>
class StripScores : AffineLayout<T> {
  using Layout = AffineLayout<T>;
  using Layout::kChunk, Layout::kLanes, Layout::kHeight;
  static constexpr int kGroup = kBlockLanes<T>;
  static constexpr Index kSpan = kChunk + kLanes;  // the columns that a chunk's lanes pass through
  static constexpr Index kProfileCacheBytes = 8 << 20;

 public:
  StripScores(const Pair& pair, const Task& task)
      : pair_(pair), scoring_(task.scoring), scores_(task.scoring, pair.bound()) {
    if (scoring_.is_plain(pair)) return;
    if (scores_.fit_shuffles()) tables_ = scores_.shuffle_tables(true);
    const Index affordable = std::min(kProfileCacheBytes, task.memory / 8) / (profile_size() * sizeof(T));
    cached_chunks_.assign(std::clamp<Index>(affordable, 1, (pair.b.size + kLanes) / kChunk + 1), -1);
    profiles_.reserve(cached_chunks_.size() * profile_size());
  }

  void load_rows(Index top) {
    rows_are_plain_ = true;
    for (int row = 0; row < kHeight; ++row) {
      const bool real = top + row < pair_.a.size;
      const Code code = real ? pair_.a[top + row] : scores_.padding;
      rows_are_plain_ &= !real || code < scoring_.plain;
      codes_[Layout::place_of(row)][Layout::lane_of(row)] = code;
      letters_[Layout::place_of(row)][Layout::lane_of(row)] = real ? T(code) : T(-1);
    }
  }

  // Calls `step(t, scores)` for each step in [from, to), which lie in one chunk. `scores(place)` is a vector.
  template <class Step>
  ALN_INLINE void for_steps(Index from, Index to, Step&& step) {
    if (rows_are_plain_ &&
        copy_columns<T>(pair_.b, from - kLanes + 1, to - from + kLanes - 1, -2, columns_) <= scoring_.plain) {
      const Vec<T> match = splat<T>(scores_.match()), mismatch = splat<T>(scores_.mismatch());
      for (Index t = from; t < to; ++t) {
        const Vec<T> b = load(columns_ + (t - from));
        step(t, [&](int place) ALN_ALWAYS { return load(letters_[place]) == b ? match : mismatch; });
      }
      return;
    }
    transpose_profiles(from, to);
    const Vec<T>* scores = transposed() + from % kGroup * kAffineDepth;
    for (Index t = from; t < to; ++t, scores += kAffineDepth)
      step(t, [&](int place) ALN_ALWAYS { return scores[place]; });
  }

 private:
  Index profile_size() const { return (scores_.padding + 1) * kSpan; }
  Vec<T>* transposed() { return reinterpret_cast<Vec<T>*>(transposed_.reserve(kChunk * kHeight)); }

  void transpose_profiles(Index from, Index to) {
    const Index chunk = from / kChunk;
    const T* profile = profile_of(chunk);
    for (int place = 0; place < kAffineDepth; ++place) {
      const T* rows[kLanes];
      for (int lane = 0; lane < kLanes; ++lane) rows[lane] = profile + codes_[place][lane] * kSpan + lane;
      Vec<T>* out = transposed() + place;
      for (Index t = from / kGroup * kGroup; t < to; t += kGroup, out += kGroup * kAffineDepth)
        transpose(rows, t - chunk * kChunk, out, kAffineDepth);
    }
  }

  const T* profile_of(Index chunk) {
    const Index slot = chunk % cached_chunks_.size();
    T* profile = profiles_.data() + slot * profile_size();
    if (std::exchange(cached_chunks_[slot], chunk) == chunk) return profile;
    copy_columns<T>(pair_.b, chunk * kChunk - kLanes + 1, kSpan, scores_.padding, columns_);
    for (Code a = 0; a <= scores_.padding; ++a) {
      T* row = profile + a * kSpan;
      if (tables_.empty())
        for (Index k = 0; k < kSpan; ++k) row[k] = scores_(a, std::make_unsigned_t<T>(columns_[k]));
      else
        for (Index k = 0; k < kSpan; k += kLanes)
          store(row + k, look_up<T>(&tables_[a * kShuffleLetters], load(columns_ + k)));
    }
    return profile;
  }

  alignas(64) T letters_[kAffineDepth][kLanes];
  alignas(64) T columns_[kSpan];
  Code codes_[kAffineDepth][kLanes];
  const Pair& pair_;
  const Scoring& scoring_;
  PairScores<Recurrence> scores_;
  bool rows_are_plain_ = false;
  std::vector<std::int8_t> tables_;
  std::vector<Index> cached_chunks_;
  Buffer<T> profiles_, transposed_;
};

}  // namespace aln::ALN_ISA
