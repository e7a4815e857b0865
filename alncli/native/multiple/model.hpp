// What a pair of letters or of columns is worth, as odds against their being unrelated.
#pragma once

#include <algorithm>
#include <array>
#include <exception>
#include <utility>
#include <vector>

#include "core/problem.hpp"

namespace aln::multiple {

// Gaps come in two kinds, short and long, whose odds add up.
constexpr int kGapKinds = 2;

// An alignment's odds are the product of those of its pairs of letters, its gaps and its overhangs.
struct Model {
  std::vector<std::vector<float>> odds;  // symmetric
  // A gap of k letters has the odds open * extend^k, times the edge factor of its first and last letter.
  std::array<float, kGapKinds> open, extend;
  std::vector<float> edge;  // by letter
  float overhang;           // for each end of a sequence that is left unaligned, however long
  float unrelated;          // for the alignment that matches nothing

  int letters() const { return odds.size(); }
};

// Two positions that may belong in one column, and how much speaks for that.
struct Match {
  std::int32_t a, b;
  float weight;
};

using Matches = std::vector<Match>;

// Lists of differing lengths, end to end.
template <class T>
class Lists {
 public:
  struct Range {
    const T *first, *last;
    const T* begin() const { return first; }
    const T* end() const { return last; }
    Index size() const { return last - first; }
  };

  Lists() = default;

  // `each(put)` calls `put(list, item)` for every item; it is run twice.
  template <class Each>
  Lists(Index lists, Each each) : starts_(lists + 2) {
    each([&](Index list, const T&) { ++starts_[list + 2]; });
    for (Index list = 0; list < lists; ++list) starts_[list + 2] += starts_[list + 1];
    items_.resize(starts_.back());
    each([&](Index list, const T& item) { items_[starts_[list + 1]++] = item; });
    starts_.pop_back();
  }

  void add(const T& item) { items_.push_back(item); }
  void end_list() { starts_.push_back(items_.size()); }

  Range operator[](Index list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }
  Index size() const { return starts_.size() - 1; }
  Index bytes() const { return starts_.size() * sizeof(starts_[0]) + items_.size() * sizeof(T); }

 private:
  std::vector<std::uint32_t> starts_{0};
  std::vector<T> items_;
};

// A weight at a position, or for a letter.
struct Share {
  std::int32_t at;
  float weight;
};

// Says that a step would need more memory than it may use.
struct OverBudget : std::exception {
  const char* what() const noexcept override { return "the tables do not fit the memory allowed"; }
};

}  // namespace aln::multiple
