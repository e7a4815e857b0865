// Strips for affine alignment that is not local.
#pragma once

#include "kernels/rows.hpp"
#include "kernels/strip_scores.hpp"

namespace aln::ALN_ISA {

template <class T>
class DifferenceStrip : public AffineLayout<T> {
  using Layout = AffineLayout<T>;

 public:
  using Layout::kLanes, Layout::kHeight;
  using Row = DifferenceRow<T, 2>;
  static constexpr bool kIsLocal = false;

  struct State {
    T left[kAffineDepth][kLanes], across[kAffineDepth][kLanes], above[kLanes], down[kLanes];
  };

  // What one step leaves for the traceback: H less its neighbours. `steps[0]` is for the row above the lane.
  struct Record {
    T ups[kAffineDepth][kLanes], steps[kAffineDepth + 1][kLanes];
  };

  DifferenceStrip(const Pair& pair, const Task& task)
      : task_(task), opening_(task.scoring.opening), extend_(task.scoring.extend), scores_(pair, task) {}

  // Takes the rows below `top`, and sets the left edge of `bottom`, which is `rows` further down.
  State start(const Row& top, Row& bottom, Index rows) {
    scores_.load_rows(top.i);
    const bool free = top.first == 0 && task_.free.a_start;
    const Score first_step = free ? extend_ : top.descent(top.first) + extend_,
                later_steps = free ? extend_ : 0;
    State state{};
    std::fill_n(state.left[0], kHeight, T(later_steps));
    std::fill_n(state.across[0], kHeight, T(later_steps - opening_));
    state.left[0][kLanes - 1] = first_step, state.across[0][kLanes - 1] = first_step - opening_;
    bottom.first_score = top.first_score + first_step + (rows - 1) * later_steps - rows * extend_;
    return state;
  }

  // The left edge is one long gap, which stays open.
  void close(Row& bottom) const { bottom.set_edge(0); }

  template <bool kRecord>
  void advance(State& state, const Row& top, Row& bottom, Index from, Index to, Record* records) {
    const Index all_started = std::clamp(top.first + kLanes, from, to);
    if (from < all_started) run<kRecord, true>(state, top, bottom, from, all_started, records);
    if (all_started < to)
      run<kRecord, false>(state, top, bottom, all_started, to,
                          kRecord ? records + (all_started - from) : nullptr);
  }

  Score up(const Record& at, Index row) const {
    return at.ups[Layout::place_of(row)][Layout::lane_of(row)] - extend_;
  }
  Score left(const Record& at, Index row) const {
    return at.steps[Layout::place_of(row) + 1][Layout::lane_of(row)] - extend_;
  }
  Score diagonal(const Record& at, Index row) const {
    return up(at, row) + at.steps[Layout::place_of(row)][Layout::lane_of(row)] - extend_;
  }

 private:
  template <bool kRecord, bool kSomeWait>
  __attribute__((noinline)) void run(State& state, const Row& top, Row& bottom, Index from, Index to,
                                     Record* records) {
    Vec<T> left[kAffineDepth], across[kAffineDepth], above = load(state.above), down = load(state.down);
    ALN_UNROLL for (int r = 0; r < kAffineDepth; ++r) left[r] = load(state.left[r]),
                                                      across[r] = load(state.across[r]);
    const Vec<T> opening = splat<T>(opening_);
    const T *above_in = top.level(from), *down_in = top.gap(from);
    T *above_out = bottom.level(from - kLanes + 1), *down_out = bottom.gap(from - kLanes + 1);
    Vec<T> column{};  // of each lane, counted from the left edge
    if constexpr (kSomeWait)
      for (int lane = 0; lane < kLanes; ++lane) column[lane] = from - top.first - (kLanes - 1 - lane);

    scores_.for_steps(from, to, [&](Index, auto&& pair) ALN_ALWAYS {
      above = shift_in(above, above_in++), down = shift_in(down, down_in++);
      if constexpr (kRecord) store(records->steps[0], above);
      ALN_UNROLL for (int r = 0; r < kAffineDepth; ++r) {
        const Vec<T> edge_left = left[r], edge_across = across[r];
        Differences<T>::cell(pair(r), opening, left[r], across[r], above, down);
        if constexpr (kSomeWait)
          left[r] = column > 0 ? left[r] : edge_left, across[r] = column > 0 ? across[r] : edge_across;
        if constexpr (kRecord) store(records->ups[r], left[r]), store(records->steps[r + 1], above);
      }
      store_first(above_out++, above), store_first(down_out++, down);
      if constexpr (kSomeWait) column += 1;
      if constexpr (kRecord) ++records;
    });

    ALN_UNROLL for (int r = 0; r < kAffineDepth; ++r) store(state.left[r], left[r]),
        store(state.across[r], across[r]);
    store(state.above, above), store(state.down, down);
  }

  const Task& task_;
  Score opening_, extend_;
  StripScores<T, Differences<T>> scores_;
};

}  // namespace aln::ALN_ISA
