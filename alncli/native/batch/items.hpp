// Pairs that wait to be aligned.
#pragma once

#include "core/problem.hpp"

namespace aln {

struct Item {
  Index index;  // in the results
  Pair pair;
  Index shift;  // where in the target B starts
  Score floor;  // its own, which may be higher than the task's
};
using Items = std::vector<Item>;

inline auto identity_of(const Letters& letters) { return std::pair(letters.bytes(), letters.size); }

// Calls `visit(first, end)` for each run of items with the same key.
template <class Key, class Visit>
void for_runs(Items& items, Key key, Visit visit) {
  const auto by_key = [&](const Item& x, const Item& y) { return key(x) < key(y); };
  if (!std::is_sorted(items.begin(), items.end(), by_key))
    std::stable_sort(items.begin(), items.end(), by_key);
  for (auto first = items.begin(), end = first; first != items.end(); first = end) {
    end = std::find_if(first, items.end(), [&](const Item& item) { return key(item) != key(*first); });
    visit(first, end);
  }
}

}  // namespace aln
