// Runs the lanes of a table over one text.
#pragma once

#include "kernels/recurrences.hpp"

namespace aln::ALN_ISA {

template <class T>
class LaneScan {
  using Word = std::make_unsigned_t<T>;
  static constexpr int kLanes = kLanesOf<T>;
  static constexpr int kBits = 8 * sizeof(T);
  static constexpr int kVectors = sieve::kVectorsInRow;

 public:
  LaneScan(const std::uint8_t* text, Index length, sieve::Sighting* sightings)
      : text_(text), length_(length), sightings_(sightings) {}

  sieve::Sighting* run(const sieve::LaneTable& table, Index first, Index end) {
    for (first_lane_ = first; first_lane_ < end; first_lane_ += kVectors * kLanes) {
      rows_ = reinterpret_cast<const Word*>(table.bytes.data()) + first_lane_ * table.rows;
      Vec<T> limits = splat<T>(-1);
      ALN_UNROLL for (int v = 0; v < kVectors; ++v) limits &= Vec<T>(row(sieve::kLimit, v));
      if (!any(limits >= 0)) continue;
      if (table.mode == Mode::Global) global();
      if (table.mode == Mode::Prefix) prefix();
      if (table.mode == Mode::Fitting) fitting();
      if (table.mode == Mode::Ungapped) ungapped();
    }
    return sightings_;
  }

 private:
  using Column = BitColumn<Vec<Word>>;

  ALN_INLINE Vec<Word> row(Index number, int v) const {
    return load(rows_ + (number * kVectors + v) * kLanes);
  }
  ALN_INLINE Vec<Word> equal(Index j, int v) const { return row(sieve::kFirstLetter + text_[j], v); }

  static ALN_INLINE Vec<T> count_bits(Vec<Word> bits) {
    constexpr Word kOnes = ~Word(0);
    bits -= (bits >> 1) & Word(kOnes / 3);
    bits = (bits & Word(kOnes / 5)) + ((bits >> 2) & Word(kOnes / 5));
    bits = (bits + (bits >> 4)) & Word(kOnes / 17);
    ALN_UNROLL for (int shift = 8; shift < kBits; shift *= 2) bits += bits >> shift;
    return Vec<T>(bits & 0xFF);
  }

  // Returns the step along the last row.
  static ALN_INLINE Vec<T> advance(Column& column, Vec<Word> equal, Word top_step) {
    const auto steps = column.advance(equal, splat<Word>(top_step), Vec<Word>{});
    return Vec<T>(steps.rises >> (kBits - 1)) - Vec<T>(steps.falls >> (kBits - 1));
  }

  ALN_INLINE void global() {
    Column columns[kVectors];
    ALN_UNROLL for (int v = 0; v < kVectors; ++v) columns[v] = {row(sieve::kHeldBits, v), Vec<Word>{}};
    for (Index j = 0; j < length_; ++j) {
      ALN_UNROLL for (int v = 0; v < kVectors; ++v) advance(columns[v], equal(j, v), 1);
    }
    ALN_UNROLL for (int v = 0; v < kVectors; ++v) {
      report(v, splat<T>(length_) + count_bits(columns[v].rises) - count_bits(columns[v].falls));
    }
  }

  ALN_INLINE void prefix() {
    Column columns[kVectors];
    Vec<T> edits[kVectors];
    Vec<T> fewest[kVectors];
    ALN_UNROLL for (int v = 0; v < kVectors; ++v) {
      columns[v] = {row(sieve::kHeldBits, v), Vec<Word>{}};
      edits[v] = Vec<T>(row(sieve::kHeldCount, v));
      fewest[v] = edits[v];
    }
    for (Index j = 0; j < length_; ++j) {
      ALN_UNROLL for (int v = 0; v < kVectors; ++v) {
        edits[v] += advance(columns[v], equal(j, v), 1);
        fewest[v] = smaller(fewest[v], edits[v]);
      }
    }
    ALN_UNROLL for (int v = 0; v < kVectors; ++v) report(v, fewest[v]);
  }

  // The edits are scaled, and the column in the block added, so that one minimum gives both.
  ALN_INLINE void fitting() {
    constexpr int kScaleBits = __builtin_ctz(sieve::kBlockColumns);
    Column columns[kVectors];
    Vec<Word> scaled[kVectors];
    ALN_UNROLL for (int v = 0; v < kVectors; ++v) {
      columns[v] = {row(sieve::kHeldBits, v), Vec<Word>{}};
      scaled[v] = row(sieve::kHeldCount, v) << kScaleBits;
    }
    for (Index start = 0; start < length_; start += sieve::kBlockColumns) {
      const Index end = std::min(length_, start + sieve::kBlockColumns);
      Vec<T> least[kVectors];
      ALN_UNROLL for (int v = 0; v < kVectors; ++v) least[v] = splat<T>(INT16_MAX);
      Vec<Word> place{};
      for (Index j = start; j < end; ++j) {
        ALN_UNROLL for (int v = 0; v < kVectors; ++v) {
          scaled[v] += Vec<Word>(advance(columns[v], equal(j, v), 0)) << kScaleBits;
          least[v] = smaller(least[v], Vec<T>(scaled[v] + place));
        }
        place += 1;
      }
      ALN_UNROLL for (int v = 0; v < kVectors; ++v) {
        report(v, least[v] >> kScaleBits, least[v] & T(sieve::kBlockColumns - 1), start + 1);
      }
    }
  }

  // Every lane holds as many letters as the text has.
  ALN_INLINE void ungapped() {
    Vec<Word> matches[kVectors] = {};
    Vec<Word> bit = splat<Word>(1) << (kBits - std::max<Index>(1, length_));
    for (Index j = 0; j < length_; ++j) {
      ALN_UNROLL for (int v = 0; v < kVectors; ++v) matches[v] |= equal(j, v) & bit;
      bit += bit;
    }
    ALN_UNROLL for (int v = 0; v < kVectors; ++v) report(v, splat<T>(length_) - count_bits(matches[v]));
  }

  ALN_INLINE void report(int v, Vec<T> edits, Vec<T> places = Vec<T>{}, Index first_column = 0) {
    const Vec<T> limits = Vec<T>(row(sieve::kLimit, v));
    if (!any(edits <= limits)) return;
    T lane_edits[kLanes];
    T lane_limits[kLanes];
    T lane_places[kLanes];
    store(lane_edits, edits);
    store(lane_limits, limits);
    store(lane_places, places);
    for (int lane = 0; lane < kLanes; ++lane) {
      if (lane_edits[lane] > lane_limits[lane]) continue;
      *sightings_++ = {std::int32_t(first_lane_ + v * kLanes + lane), std::int32_t(lane_edits[lane]),
                       std::int32_t(first_column + lane_places[lane])};
    }
  }

  const std::uint8_t* text_;
  Index length_;
  sieve::Sighting* sightings_;
  const Word* rows_ = nullptr;
  Index first_lane_ = 0;
};

inline sieve::Sighting* scan_lanes(const sieve::LaneTable& table, Index first, Index end,
                                   const std::uint8_t* text, Index length, sieve::Sighting* sightings) {
  if (table.lane_bytes == 2) return LaneScan<std::int16_t>(text, length, sightings).run(table, first, end);
  if (table.lane_bytes == 4) return LaneScan<std::int32_t>(text, length, sightings).run(table, first, end);
  return LaneScan<std::int64_t>(text, length, sightings).run(table, first, end);
}

}  // namespace aln::ALN_ISA
