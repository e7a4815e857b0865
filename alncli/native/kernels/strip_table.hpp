// One strip's cells, as the traceback wants them (core/traceback.hpp).
#pragma once

#include "simd/vector.hpp"

namespace aln::ALN_ISA {

// However wide the strip is, only one page of steps is recorded at a time. The others are recomputed from
// saved states as the walk moves left.
template <class Strip>
class StripTable {
  using Row = typename Strip::Row;
  using Record = typename Strip::Record;
  static constexpr Index kLongestPage = 2048;
  // The walk looks up a whole column, and at the cell's left, before it decides to move.
  static constexpr Index kPageOverlap = Strip::kLanes + 2;

 public:
  static constexpr bool kIsPartial = true;

  StripTable(Strip& strip, Index memory, const Progress& progress)
      : strip_(strip),
        progress_(progress),
        page_steps_(std::clamp<Index>(memory / sizeof(Record), Strip::kChunk, kLongestPage)) {}

  // Covers the rows below `top` and its columns. `scratch` takes the strip's bottom row, which is not needed.
  void cover(const Row& top, Row& scratch) {
    top_ = &top;
    scratch_ = &scratch;
    scratch.reset(top.first, top.last, 0);
    states_.assign(1, strip_.start(top, scratch, Strip::kHeight));
    for (Index step = top.first + 1; step + page_steps_ <= top.last; step += page_steps_) {
      states_.push_back(states_.back());
      run<false>(states_.back(), step, step + page_steps_, nullptr);
    }
    load_page(states_.size() - 1);
  }

  Index top() const { return top_->i; }
  Index first_column() const { return 0; }
  Score gap_gain(Index j, Index letters) const { return top_->gap_gain(j, letters); }

  Score up(Index i, Index j) {
    if constexpr (Strip::kIsLocal) {
      return local_step(i, j, i - 1, j);
    } else {
      return strip_.up(record(i, j), row_of(i));
    }
  }

  Score left(Index i, Index j) {
    if constexpr (Strip::kIsLocal) {
      return local_step(i, j, i, j - 1);
    } else {
      return strip_.left(record(i, j), row_of(i));
    }
  }

  Score diagonal(Index i, Index j) {
    if constexpr (Strip::kIsLocal) {
      return local_step(i, j, i - 1, j - 1);
    } else {
      return strip_.diagonal(record(i, j), row_of(i));
    }
  }

  Score last_cell(Index i) {
    Score score = top_->last_score;
    for (; i > top(); --i) score += up(i, top_->last);
    return score;
  }

 private:
  Index row_of(Index i) const { return i - top_->i - 1; }

  Score local_score(Index i, Index j) {
    if (i == top()) return *top_->level(j);
    if (j == top_->first) return 0;
    return Strip::score(record(i, j), row_of(i));
  }

  Score local_step(Index i, Index j, Index from_i, Index from_j) {
    const Score here = local_score(i, j);
    return here - local_score(from_i, from_j);
  }

  const Record& record(Index i, Index j) {
    assert(top_->first < j && j <= top_->last);
    const Index step = Strip::step_of(row_of(i), j);
    if (step < page_start_) load_page((step - top_->first - 1) / page_steps_);
    assert(step < page_start_ + page_steps_ + kPageOverlap);
    return records_[step - page_start_];
  }

  ALN_NOINLINE void load_page(Index page) {
    page_start_ = top_->first + 1 + page * page_steps_;
    const Index end = std::min(page_start_ + page_steps_ + kPageOverlap, top_->last + 1 + Strip::kLanes);
    auto state = states_[page];
    run<true>(state, page_start_, end, records_.reserve(page_steps_ + kPageOverlap));
  }

  template <bool kRecord>
  void run(typename Strip::State& state, Index from, Index to, Record* records) {
    progress_.check();
    while (from < to) {
      const Index next = Strip::chunk_end(from, to);
      strip_.template advance<kRecord>(state, *top_, *scratch_, from, next, records);
      if constexpr (kRecord) records += next - from;
      from = next;
    }
  }

  Strip& strip_;
  const Progress& progress_;
  const Index page_steps_;
  const Row* top_ = nullptr;
  Row* scratch_ = nullptr;
  std::vector<typename Strip::State> states_;
  Buffer<Record> records_;
  Index page_start_ = 0;
};

}  // namespace aln::ALN_ISA
