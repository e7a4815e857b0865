// One row of the forward or backward algorithm (Durbin, Eddy, Krogh and Mitchison 1998, chapter 4), in odds.
//
//   match(i,j)    = odds(i,j) * (any(i-1,j-1) + begin(i) * begin(j))
//   down_k(i,j)   = extend_k(i) * (down_k(i-1,j) + edge(i) * match(i-1,j))
//   across_k(i,j) = extend_k(j) * (across_k(i,j-1) + edge(j) * match(i,j-1))
//   any(i,j)      = match(i,j) + sum over k of open_k * (edge(i) * down_k(i,j) + edge(j) * across_k(i,j))
//
// The model reads the same from either end, so backward is the same recurrence, mirrored. `across` is linear:
// each stripe starts it at 0, and what flows in from the stripes before is added afterwards.
#pragma once

#include "simd/vector.hpp"

namespace aln::ALN_ISA::odds {

using namespace multiple;
using Floats = Vec<float>;
constexpr int kWidth = kLanesOf<float>;

// A backward value can only get this large where the forward one has vanished, so it does not matter there.
constexpr float kCeiling = 0x1p100f;

ALN_INLINE Floats at(const Step& step, int lane) { return load(step.lanes + lane); }
ALN_INLINE void put(Step& step, int lane, Floats value) { store(step.lanes + lane, value); }

template <Direction kDirection>
class RowSweep {
 public:
  ALN_INLINE RowSweep(const StripedProfile& profile, const Row& row, Cells* cells, Step* forward)
      : profile_(profile),
        sweep_(profile.sweeps[kDirection]),
        row_(row),
        cells_(cells),
        forward_(forward),
        first_(kDirection == kForward ? 0 : profile.steps - 1),
        last_(profile.steps - 1 - first_) {}

  ALN_INLINE float run() {
    // Each stripe's first diagonal neighbour is the last cell of the stripe before.
    float corners[kStripes + 2] = {};
    std::memcpy(corners + 1, cells_[last_].any.lanes, sizeof(Step));
    for (int lane = 0; lane < kStripes; lane += kWidth)
      fill_stripes(lane, load(corners + 1 + lane - kOnward));
    carry_gaps_over();
    for (int lane = 0; lane < kStripes; lane += kWidth) add_carried_gaps(lane);
    if constexpr (kDirection == kBackward) return 0;
    for (int half = kStripes / 2; half; half /= 2)
      for (int lane = 0; lane < half; ++lane) ended_.lanes[lane] += ended_.lanes[lane + half];
    return ended_.lanes[0];
  }

 private:
  static constexpr int kOnward = kDirection == kForward ? 1 : -1;

  ALN_INLINE void fill_stripes(int lane, Floats diagonal) {
    // Copies, which the stores below cannot alias.
    const Row row = row_;
    Cells* const cells = cells_;
    Step* const forward = forward_;
    const Step *begin = sweep_.begin.data(), *end = profile_.sweeps[kBackward].begin.data();
    const Step *edges = profile_.edge.data(),
               *extend[] = {profile_.extend[0].data(), profile_.extend[1].data()};
    Floats across[kGapKinds] = {}, match = {}, ended = {};
    for (Index step = first_, stop = last_ + kOnward; step != stop; step += kOnward) {
      Cells& cell = cells[step];
      const Floats edge = at(edges[step], lane), from_left = edge * match,
                   from_above = row.gap.edge * at(cell.match, lane);
      Floats entering = diagonal + row.begin * at(begin[step], lane);
      if constexpr (kDirection == kBackward) entering = smaller(entering, Floats{} + kCeiling);
      diagonal = at(cell.any, lane);
      Floats any = match = entering * at(row.odds[step], lane);
      ALN_UNROLL for (int kind = 0; kind < kGapKinds; ++kind) {
        const Floats down = row.gap.extend[kind] * (at(cell.down[kind], lane) + from_above);
        across[kind] = at(extend[kind][step], lane) * (across[kind] + from_left);
        any += row.open[kind] * (row.gap.edge * down + edge * across[kind]);
        put(cell.down[kind], lane, down);
      }
      put(cell.match, lane, match);
      put(cell.any, lane, any);
      put(forward[step], lane, kDirection == kForward ? match : at(forward[step], lane) * entering);
      if constexpr (kDirection == kForward) ended += match * at(end[step], lane);
    }
    for (int kind = 0; kind < kGapKinds; ++kind) put(leaving_[kind], lane, across[kind]);
    put(ended_, lane, ended);
  }

  ALN_INLINE void carry_gaps_over() {
    float carry[kGapKinds] = {};
    int lane = kDirection == kForward ? 0 : kStripes - 1;
    for (int kind = 0; kind < kGapKinds; ++kind) entering_[kind].lanes[lane] = 0;
    ALN_UNROLL for (int count = 1; count < kStripes; ++count, lane += kOnward) {
      const float opened = profile_.edge[first_].lanes[lane + kOnward] * cells_[last_].match.lanes[lane];
      ALN_UNROLL for (int kind = 0; kind < kGapKinds; ++kind) {
        carry[kind] = carry[kind] * sweep_.through[kind].lanes[lane] + (leaving_[kind].lanes[lane] + opened);
        entering_[kind].lanes[lane + kOnward] = carry[kind];
      }
    }
  }

  ALN_INLINE void add_carried_gaps(int lane) {
    const Floats short_gap = at(entering_[0], lane), long_gap = at(entering_[1], lane);
    const Step *short_closed = sweep_.closed[0].data(), *long_closed = sweep_.closed[1].data();
    Cells* const cells = cells_;
    for (Index step = 0, steps = profile_.steps; step < steps; ++step) {
      const Floats carried =
          short_gap * at(short_closed[step], lane) + long_gap * at(long_closed[step], lane);
      put(cells[step].any, lane, at(cells[step].any, lane) + carried);
    }
  }

  const StripedProfile& profile_;
  const StripedProfile::Sweep& sweep_;
  const Row& row_;
  Cells* const cells_;
  Step* const forward_;
  const Index first_, last_;
  Step leaving_[kGapKinds], entering_[kGapKinds], ended_;
};

inline float sweep_forward(const StripedProfile& profile, const Row& row, Cells* cells, Step* forward) {
  return RowSweep<kForward>(profile, row, cells, forward).run();
}

inline void sweep_backward(const StripedProfile& profile, const Row& row, Cells* cells, Step* forward) {
  RowSweep<kBackward>(profile, row, cells, forward).run();
}

inline void mix(const StripedProfile& profile, Lists<Share>::Range letters, Step* odds) {
  const Index steps = profile.steps;
  std::memset(odds, 0, steps * sizeof(Step));
  for (const Share share : letters) {
    const Step* own = profile.odds_of(share.at);
    for (Index step = 0; step < steps; ++step)
      for (int lane = 0; lane < kStripes; lane += kWidth)
        put(odds[step], lane, at(odds[step], lane) + share.weight * at(own[step], lane));
  }
}

inline float largest(const Cells* cells, Index steps) {
  Floats most = {};
  for (Index step = 0; step < steps; ++step)
    for (int lane = 0; lane < kStripes; lane += kWidth) most = larger(most, at(cells[step].any, lane));
  float result = 0;
  for (int lane = 0; lane < kWidth; ++lane) result = larger(result, float(most[lane]));
  return result;
}

inline void scale(Cells* cells, Index steps, float factor) {
  for (Cells* cell = cells; cell != cells + steps; ++cell)
    for (Step* step : {&cell->match, &cell->down[0], &cell->down[1], &cell->any})
      for (int lane = 0; lane < kStripes; lane += kWidth) put(*step, lane, factor * at(*step, lane));
}

// Bit k says whether lane k reaches `least`.
ALN_INLINE unsigned lanes_from(Floats values, float least) {
#if defined(ALN_BUILD_AVX512)
  return _mm512_cmp_ps_mask(values, _mm512_set1_ps(least), _CMP_GE_OQ);
#elif defined(ALN_BUILD_AVX2)
  return _mm256_movemask_ps(__m256(values >= least));
#elif defined(ALN_BUILD_BASELINE) && defined(__x86_64__)
  return _mm_movemask_ps(__m128(values >= least));
#else
  unsigned bits = 0;
  for (int lane = 0; lane < kWidth; ++lane) bits |= unsigned(values[lane] >= least) << lane;
  return bits;
#endif
}

inline Index collect(const Step* probabilities, Index steps, float least, Share* out) {
  Index count = 0;
  for (Index step = 0; step < steps; ++step) {
    unsigned bits = 0;
    for (int lane = 0; lane < kStripes; lane += kWidth)
      bits |= lanes_from(at(probabilities[step], lane), least) << lane;
    for (; bits; bits &= bits - 1) {
      const int lane = __builtin_ctz(bits);
      out[count++] = {std::int32_t(lane * steps + step), probabilities[step].lanes[lane]};
    }
  }
  return count;
}

}  // namespace aln::ALN_ISA::odds
