// Strips for local alignment.
#pragma once

#include "kernels/rows.hpp"
#include "kernels/strip_scores.hpp"

namespace aln::ALN_ISA {

struct Overflow {};

// Lanes that have not reached the left edge yet compute real alignments too, so none has to wait.
template <class T>
class LocalStrip : public AffineLayout<T> {
  using Layout = AffineLayout<T>;
  using Recurrence = Absolute<T>;

 public:
  using Layout::kLanes, Layout::kHeight;
  using Row = AbsoluteRow<T>;
  static constexpr bool kIsLocal = true;

  struct State {
    T left[kAffineDepth][kLanes], across[kAffineDepth][kLanes], corner[kLanes], down[kLanes];
    T best[kLanes];  // of the latest `advance`
  };

  // H for the lane's rows, after that of the row above them.
  struct Record {
    T scores[kAffineDepth + 1][kLanes];
  };

  LocalStrip(const Pair& pair, const Task& task) : pair_(pair), scoring_(task.scoring), scores_(pair, task) {}

  State start(const Row& top, Row& bottom, Index) {
    scores_.load_rows(top.i);
    bottom.first_score = 0;
    State state{};
    state.corner[kLanes - 1] = *top.level(top.first);
    return state;
  }

  void close(Row& bottom) const { *bottom.level(bottom.first) = *bottom.gap(bottom.first) = 0; }

  template <bool kRecord>
  __attribute__((noinline)) void advance(State& state, const Row& top, Row& bottom, Index from, Index to,
                                         Record* records) {
    Vec<T> left[kAffineDepth], across[kAffineDepth], corner = load(state.corner), down = load(state.down),
                                                     best{};
    ALN_UNROLL for (int r = 0; r < kAffineDepth; ++r) left[r] = load(state.left[r]),
                                                      across[r] = load(state.across[r]);
    const Vec<T> open = Recurrence::cost(scoring_.gap(1)), extend = Recurrence::cost(scoring_.extend);
    const T *above_in = top.level(from), *down_in = top.gap(from);
    T *above_out = bottom.level(from - kLanes + 1), *down_out = bottom.gap(from - kLanes + 1);

    scores_.for_steps(from, to, [&](Index, auto&& pair) ALN_ALWAYS {
      Vec<T> diagonal = corner;
      corner = shift_in(left[kAffineDepth - 1], above_in++), down = shift_in(down, down_in++);
      if constexpr (kRecord) store(records->scores[0], corner);
      ALN_UNROLL for (int r = 0; r < kAffineDepth; ++r) {
        const Vec<T> here = Recurrence::cell(diagonal + pair(r), open, extend, across[r], down);
        diagonal = left[r], left[r] = here, best = larger(best, here);
        if constexpr (kRecord) store(records->scores[r + 1], here);
      }
      store_first(above_out++, left[kAffineDepth - 1]), store_first(down_out++, down);
      if constexpr (kRecord) ++records;
    });

    ALN_UNROLL for (int r = 0; r < kAffineDepth; ++r) store(state.left[r], left[r]),
        store(state.across[r], across[r]);
    store(state.corner, corner), store(state.down, down), store(state.best, best);
  }

  // As `advance`, and offers the best cells. A chunk that may hold one is run again to find it.
  void advance_to_best(State& state, const Row& top, Row& bottom, Index from, Index to, Record* records,
                       Score floor, BestEnd& best) {
    State before = state;
    advance<false>(state, top, bottom, from, to, nullptr);
    const Score highest = *std::max_element(state.best, state.best + kLanes);
    if (highest > Recurrence::highest(scoring_)) throw Overflow();
    const bool may_win_tie = from - kLanes < best.end.j;
    if (highest < std::max(floor, best.end.score + !may_win_tie) || highest == 0) return;

    advance<true>(before, top, bottom, from, to, records);
    const Index rows = std::min<Index>(kHeight, pair_.a.size - top.i);
    for (Index row = 0; row < rows; ++row) {
      if (state.best[Layout::lane_of(row)] != highest) continue;
      const Index delay = Layout::step_of(row, 0);
      for (Index t = std::max(from, delay + 1); t < std::min(to, pair_.b.size + delay + 1); ++t)
        if (score(records[t - from], row) == highest) best.offer(highest, top.i + row + 1, t - delay);
    }
  }

  static Score score(const Record& at, Index row) {
    return at.scores[Layout::place_of(row) + 1][Layout::lane_of(row)];
  }
  static Score score_above(const Record& at, Index row) {
    return at.scores[Layout::place_of(row)][Layout::lane_of(row)];
  }
  static Score up(const Record& at, Index row) { return score(at, row) - score_above(at, row); }

 private:
  const Pair& pair_;
  const Scoring& scoring_;
  StripScores<T, Recurrence> scores_;
};

}  // namespace aln::ALN_ISA
