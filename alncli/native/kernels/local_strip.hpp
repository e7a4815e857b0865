// Strips for local alignment, on the recurrence of `LocalScores`.
#pragma once

#include "kernels/rows.hpp"
#include "kernels/strip_scores.hpp"

namespace aln::ALN_ISA {

// Thrown when a score comes too near the top of its lane.
struct Overflow {};

// Lanes that have not reached the left edge yet compute real alignments too, so none has to wait.
template <class Model, class T>
class LocalStrip : public ScoreLayout<T> {
  using Layout = ScoreLayout<T>;
  using Recurrence = LocalScores<Model, T>;
  using Gap = typename Recurrence::Gap;

 public:
  using Layout::kLanes, Layout::kHeight;
  using Row = LocalRow<Model, T>;
  static constexpr bool kIsLocal = true;

  struct State {
    T left[kRowsPerLane][kLanes];
    StoredGaps<Model, T> across[kRowsPerLane];
    T corner[kLanes];  // H above each lane's first row, one column back
    StoredGaps<Model, T> down;
    T best[kLanes];  // of the latest `advance`
  };

  struct Record {
    T scores[kRowsPerLane][kLanes];
  };

  LocalStrip(const Pair& pair, const Task& task)
      : pair_(pair),
        scoring_(task.scoring),
        scores_(pair, task, PairScores::for_recurrence<Recurrence>(task.scoring, pair.bound())) {}

  State start(const Row& top, Row& bottom, Index) {
    scores_.load_rows(top.i);
    bottom.first_score = 0;
    State state{};
    state.corner[kLanes - 1] = *top.level(top.first);
    return state;
  }

  void close(Row& bottom) const { bottom.clear_edge(); }

  template <bool kRecord>
  ALN_NOINLINE void advance(State& state, const Row& top, Row& bottom, Index from, Index to,
                            Record* records) {
    Vec<T> left[kRowsPerLane];
    Gap across[kRowsPerLane];
    ALN_UNROLL for (int r = 0; r < kRowsPerLane; ++r) {
      left[r] = load(state.left[r]);
      across[r] = state.across[r].get();
    }
    Vec<T> corner = load(state.corner);
    Gap down = state.down.get();
    Vec<T> best{};
    const Recurrence recurrence(scoring_.gaps);
    RowStreams<Model, T> rows(top, bottom, from);

    scores_.for_steps(from, to, [&](auto&& pair) ALN_ALWAYS {
      Vec<T> diagonal = corner;
      corner = left[kRowsPerLane - 1];
      rows.read(corner, down);
      ALN_UNROLL for (int r = 0; r < kRowsPerLane; ++r) {
        const Vec<T> here = recurrence.cell(diagonal + pair(r), across[r], down);
        diagonal = left[r];
        left[r] = here;
        best = larger(best, here);
        if constexpr (kRecord) store(records->scores[r], here);
      }
      rows.write(left[kRowsPerLane - 1], down);
      if constexpr (kRecord) ++records;
    });

    ALN_UNROLL for (int r = 0; r < kRowsPerLane; ++r) {
      store(state.left[r], left[r]);
      state.across[r].set(across[r]);
    }
    store(state.corner, corner);
    state.down.set(down);
    store(state.best, best);
  }

  // As `advance`, and offers the best cells. A chunk that may hold one is run again to find it.
  void advance_to_best(State& state, const Row& top, Row& bottom, Index from, Index to, Record* records,
                       Score floor, BestEnd& best) {
    State before = state;
    advance<false>(state, top, bottom, from, to, nullptr);
    const Score highest = *std::max_element(state.best, state.best + kLanes);
    if (highest > Recurrence::highest(scoring_)) throw Overflow();
    const bool may_win_tie = from - kLanes < best.end.j;
    const Score needed = may_win_tie ? best.end.score : best.end.score + 1;
    if (highest == 0 || highest < std::max(floor, needed)) return;

    advance<true>(before, top, bottom, from, to, records);
    const Index rows = std::min<Index>(kHeight, pair_.a.size - top.i);
    for (Index row = 0; row < rows; ++row) {
      if (state.best[Layout::lane_of(row)] != highest) continue;
      const Index delay = Layout::step_of(row, 0);
      const Index end = std::min(to, pair_.b.size + delay + 1);
      for (Index t = std::max(from, delay + 1); t < end; ++t) {
        if (score(records[t - from], row) == highest) best.offer(highest, top.i + row + 1, t - delay);
      }
    }
  }

  static Score score(const Record& at, Index row) {
    return at.scores[Layout::place_of(row)][Layout::lane_of(row)];
  }

 private:
  const Pair& pair_;
  const Scoring& scoring_;
  StripScores<T> scores_;
};

}  // namespace aln::ALN_ISA
