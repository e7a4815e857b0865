#include "sieve/finds.hpp"

#include <numeric>

namespace aln::sieve {
namespace {

// Each place becomes a window of the search for hits, and together they may take a small share of the memory.
constexpr Index kMemoryAPlace = 4096;

}  // namespace

Finds::Finds(const std::vector<Pattern>& patterns, const Rules& rules, bool is_triangle)
    : patterns_(patterns),
      rules_(rules),
      seeks_closest_(rules.edits.mode == Mode::Fitting && rules.edit_cost),
      best_edits_(rules.top ? patterns.size() : 0) {
  assert(!rules.top || (rules.edit_cost && !rules.notes_places));
  states_.reserve(patterns.size());
  for (const Pattern& pattern : patterns)
    states_.push_back({pattern.most_edits, is_triangle ? pattern.query + 1 : 0});
}

void Finds::start_target(Index target) {
  target_ = target;
  first_of_target_ = size();
}

// Each view of a query ranks its own targets. What one view drops is out of the query's best as well.
void Finds::finish_target() {
  if (!rules_.top) return;
  for (Index index = first_of_target_; index < size(); ++index) {
    const Find& find = finds_[index];
    if (find.edits == kUncounted) continue;
    std::priority_queue<std::int32_t>& best = best_edits_[find.pattern];
    best.push(find.edits);
    if (Index(best.size()) > *rules_.top) best.pop();
    if (Index(best.size()) == *rules_.top) states_[find.pattern].limit = best.top() - 1;
  }
}

void Finds::add(Index pattern, Closest closest, Span place) {
  State& state = states_[pattern];
  const Find found{std::int32_t(pattern), std::int32_t(target_), std::int32_t(closest.edits),
                   std::int32_t(closest.end)};
  if (state.find < first_of_target_) {
    state.find = size();
    state.place = -1;
    finds_.push_back(found);
  } else if (Find& find = finds_[state.find];
             std::pair(found.edits, found.end) < std::pair(find.edits, find.end)) {
    find = found;
  }
  if (rules_.notes_places) add_place(pattern, place);
}

void Finds::add_place(Index pattern, Span span) {
  State& state = states_[pattern];
  if (state.place >= 0 && Index(places_.size()) > rules_.memory / kMemoryAPlace) {
    // The latest place grows to reach the new one.
    const Place& latest = places_[state.place];
    span = {std::min<Index>(span.start, latest.end), std::max<Index>(span.end, latest.start)};
  }
  const Place place{patterns_[pattern].query, std::int32_t(target_), patterns_[pattern].view,
                    std::int32_t(span.start), std::int32_t(span.end)};
  if (state.place >= 0 && places_[state.place].absorb(place)) return;
  state.place = places_.size();
  places_.push_back(place);
}

bool Finds::list(Results& results) {
  if (finds_.empty()) return rules_.edit_cost.has_value();
  const auto by_query = [](const Pattern& x, const Pattern& y) { return x.query < y.query; };
  const auto [first, last] = std::minmax_element(patterns_.begin(), patterns_.end(), by_query);
  std::vector<Index> starts(last->query - first->query + 2);
  for (const Find& find : finds_) ++starts[patterns_[find.pattern].query - first->query + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  bool has_scores = true;
  std::vector<Result>& items = results.items;
  items.resize(finds_.size());
  for (const Find& find : finds_) {
    const Pattern& pattern = patterns_[find.pattern];
    Result& result = items[starts[pattern.query - first->query]++];
    result = {pattern.query, find.target, pattern.view};
    if (rules_.edit_cost && find.edits != kUncounted) {
      result.score = -find.edits * *rules_.edit_cost;
      result.target_end = find.end;
    } else {
      has_scores = false;
    }
  }
  // The targets are in order already, but the views of a pair were found in any.
  for (auto item = items.begin() + 1; item != items.end(); ++item)
    for (auto at = item; at != items.begin() && at->is_pair_of(at[-1]) && at->view < at[-1].view; --at)
      std::iter_swap(at, at - 1);
  list_places(results);
  return has_scores;
}

void Finds::list_places(Results& results) {
  std::sort(places_.begin(), places_.end(), [](const Place& x, const Place& y) {
    return std::pair(x.key(), x.start) < std::pair(y.key(), y.start);
  });
  for (const Place& place : places_)
    if (results.places.empty() || !results.places.back().absorb(place)) results.places.push_back(place);
}

}  // namespace aln::sieve
