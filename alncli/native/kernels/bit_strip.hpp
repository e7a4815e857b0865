// Strips for edit distance and common subsequences: each lane holds a few words of 64 rows.
#pragma once

#include "kernels/equal_rows.hpp"
#include "kernels/rows.hpp"

namespace aln::ALN_ISA {

template <bool kCountsMatches>
class BitStrip : public BitLayout {
  using Word = std::uint64_t;
  using Column = std::conditional_t<kCountsMatches, CommonColumn<Vec<Word>>, BitColumn<Vec<Word>>>;
  static constexpr int kLevel = kCountsMatches ? 0 : 1;

 public:
  // Its cells are `kLevel` where the score stays the same.
  using Row = DifferenceRow<std::int8_t, 1>;
  static constexpr bool kIsLocal = false;

  struct State {
    Word rises[kBitDepth][kLanes], falls[kBitDepth][kLanes], rise[kLanes], fall[kLanes];
  };

  struct Record {
    Word rises_down[kBitDepth][kLanes], level[kBitDepth][kLanes];
    Word rises_across[kBitDepth][kLanes], falls_across[kBitDepth][kLanes];
  };

  BitStrip(const Pair& pair, const Task& task) : equal_(pair, task.scoring) {}

  State start(const Row& top, Row& bottom, Index rows) {
    equal_.load_rows(top.i);
    bottom.first_score = top.first_score - kLevel * rows;
    State state{};
    std::fill_n(state.rises[0], kBitDepth * kLanes, ~Word(0));
    return state;
  }

  void close(Row& bottom) const { bottom.set_edge(0); }

  template <bool kRecord>
  void advance(State& state, const Row& top, Row& bottom, Index from, Index to, Record* records) {
    const Index all_started = std::clamp(top.first + kLanes, from, to);
    if (from < all_started) run<kRecord>(state, top, bottom, from, all_started, records);
    if (all_started < to)
      run<kRecord>(state, top, bottom, all_started, to, kRecord ? records + (all_started - from) : nullptr);
  }

  // The traceback asks only whether a gap is optimal, so a fall need not be told from no change.
  Score up(const Record& at, Index row) const { return 1 - kLevel - bit(at.rises_down, row); }
  Score left(const Record& at, Index row) const {
    return bit(at.falls_across, row) - bit(at.rises_across, row);
  }
  Score diagonal(const Record& at, Index row) const { return bit(at.level, row) - 1; }

 private:
  static Score bit(const Word (&words)[kBitDepth][kLanes], Index row) {
    return words[place_of(row) / 64][lane_of(row)] >> row % 64 & 1;
  }

  template <bool kRecord>
  __attribute__((noinline)) void run(State& state, const Row& top, Row& bottom, Index from, Index to,
                                     Record* records) {
    const std::int8_t* __restrict steps_in = top.level(from);
    for (Index k = 0; k < to - from; ++k)
      rises_in_[k] = steps_in[k]<kLevel, falls_in_[k] = steps_in[k]> kLevel;
    Column words[kBitDepth];
    ALN_UNROLL for (int r = 0; r < kBitDepth; ++r) words[r] = {load(state.rises[r]), load(state.falls[r])};
    Vec<Word> rise = load(state.rise), fall = load(state.fall);

    Index k = 0;
    equal_.for_steps(from, to, top.first, [&](auto&& equal) ALN_ALWAYS {
      rise = shift_in(rise, rises_in_ + k), fall = shift_in(fall, falls_in_ + k);
      ALN_UNROLL for (int r = 0; r < kBitDepth; ++r) {
        const auto steps = words[r].advance(equal(r), rise, fall);
        rise = steps.rises >> 63, fall = steps.falls >> 63;
        if constexpr (kRecord) {
          store(records[k].rises_down[r], words[r].rises), store(records[k].level[r], steps.level);
          store(records[k].rises_across[r], steps.rises), store(records[k].falls_across[r], steps.falls);
        }
      }
      rises_out_[k] = rise[0], falls_out_[k] = fall[0];
      ++k;
    });

    ALN_UNROLL for (int r = 0; r < kBitDepth; ++r) store(state.rises[r], words[r].rises),
        store(state.falls[r], words[r].falls);
    store(state.rise, rise), store(state.fall, fall);
    std::int8_t* __restrict steps_out = bottom.level(from - kLanes + 1);
    for (k = 0; k < to - from; ++k) steps_out[k] = kLevel + falls_out_[k] - rises_out_[k];
  }

  EqualRows equal_;
  Word rises_in_[kChunk + 1] = {}, falls_in_[kChunk + 1] = {};
  std::uint32_t rises_out_[kChunk], falls_out_[kChunk];
};

}  // namespace aln::ALN_ISA
