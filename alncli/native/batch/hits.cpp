// Several hits in one target. The target is covered by overlapping windows, each with its best score, so
// that taking a hit means searching its own window again and not the whole target.
#include <map>
#include <queue>

#include "batch/batch.hpp"
#include "batch/dispatch.hpp"
#include "batch/single.hpp"
#include "core/crew.hpp"

namespace aln {
namespace {

constexpr Index kMostParts = 16;
constexpr Index kShortestPart = 2048;

struct Candidate {
  Index pair;         // its place in the results, where each view of a query counts as a pair
  Index first, last;  // the window holds the letters of the target from `first`, up to `last`
  Outcome best;
  bool traced = false;

  // Higher scores come first, then earlier ends. An end that is only roughly known counts as the earliest
  // that it could be, so that the window is traced before a rival is taken.
  auto rank() const {
    const Index earliest_end = traced ? best.end.j : best.end.j - Result::kRoughEnd - 1;
    return std::tuple(-best.end.score, earliest_end, pair);
  }
  bool operator<(const Candidate& other) const { return rank() > other.rank(); }
};

class HitFinder {
 public:
  HitFinder(const Batch& batch, const Task& task, Results& results)
      : batch_(batch), task_(task), results_(results), pairs_(std::move(results.items)) {
    results_.items.clear();
    results_.traced = true;
  }

  void run(Index most) {
    std::vector<Candidate> windows;
    for (Index pair = 0; pair < Index(pairs_.size()); ++pair) cover_places(pair, windows);
    score(windows);
    for (auto first = windows.begin(), end = first; first != windows.end(); first = end) {
      end = std::find_if(first, windows.end(), [&](const Candidate& window) {
        return !pairs_[window.pair].is_pair_of(pairs_[first->pair]);
      });
      take_hits(std::priority_queue<Candidate>(first, end), most);
    }
  }

 private:
  Score floor_of(Index pair) const {
    const Score least = task_.is_local() ? 1 : task_.left_border(batch_.pair(pairs_[pair]).a.size);
    return task_.floor == kNoScore ? least : std::max(least, task_.floor + batch_.bonus(pairs_[pair]));
  }

  void cover_places(Index pair, std::vector<Candidate>& windows) const {
    const Result& result = pairs_[pair];
    const std::vector<Place>& places = results_.places;
    if (places.empty()) return cover(pair, 0, batch_.pair(result).b.size, windows);
    const auto by_key = [](const Place& x, const Place& y) { return x.key() < y.key(); };
    const Place wanted{result.query, result.target, result.view, 0, 0};
    const auto [first, end] = std::equal_range(places.begin(), places.end(), wanted, by_key);
    for (auto place = first; place != end; ++place) cover(pair, place->start, place->end, windows);
  }

  // Every alignment within these letters that could be a hit lies whole in one of the windows.
  void cover(Index pair, Index first, Index last, std::vector<Candidate>& windows) const {
    // Rounded, so that similar queries share windows and can share lanes.
    const Index overlap =
        round_up(longest_span(batch_.pair(pairs_[pair]), task_.scoring, floor_of(pair)) + 1, 128);
    const Index length = std::max({kShortestPart, 8 * overlap, (last - first) / kMostParts + 1});
    for (Index start = first; start < last; start += length)
      windows.push_back({pair, std::max(first, start - overlap), std::min(last, start + length), {}});
  }

  // Drops the windows that hold no hit.
  void score(std::vector<Candidate>& windows) {
    Items items;
    for (const Candidate& window : windows) {
      const Pair pair = batch_.pair(pairs_[window.pair]);
      items.push_back({Index(items.size()),
                       {pair.a, pair.b.part(window.first, window.last)},
                       window.first,
                       floor_of(window.pair)});
    }
    Task task = batch_.shared(task_);
    task.traceback = false;
    align_items(items, task, batch_.machine, batch_.monitor,
                [&](const Item& item, const Outcome& outcome, Method method) {
                  // An alignment without a letter of the target is no hit.
                  if (outcome.end.j > 0)
                    windows[item.index].best.end = {outcome.end.score, outcome.end.i,
                                                    item.shift + outcome.end.j};
                  ++results_.methods[static_cast<int>(method)];
                });
    const auto is_empty = [&](const Candidate& window) {
      return window.best.end.score < floor_of(window.pair);
    };
    windows.erase(std::remove_if(windows.begin(), windows.end(), is_empty), windows.end());
  }

  void take_hits(std::priority_queue<Candidate> queue, Index most) {
    taken_.clear();
    while (!queue.empty() && Index(taken_.size()) < most) {
      Candidate window = queue.top();
      queue.pop();
      if (!is_free(window)) {
        for (const Candidate& part : free_parts(window)) queue.push(part);
        continue;
      }
      if (window.traced) {
        take(window);
      } else {
        trace(window);
      }
      // A window that has given its hit is no longer free, and is split when it next comes up.
      queue.push(window);
    }
  }

  bool is_free(const Candidate& window) const {
    const auto next = taken_.upper_bound(window.first);
    return next == taken_.end() || next->second >= window.last;
  }

  std::vector<Candidate> free_parts(const Candidate& window) {
    std::vector<Candidate> parts;
    Index start = window.first;
    for (auto hit = taken_.upper_bound(start); hit != taken_.end(); ++hit) {
      const auto [hit_end, hit_start] = *hit;
      if (hit_start >= window.last) break;
      cover(window.pair, start, hit_start, parts);
      start = hit_end;
    }
    cover(window.pair, start, window.last, parts);
    score(parts);
    return parts;
  }

  // The path may start before the window, so that it is the same wherever the windows happen to lie.
  void trace(Candidate& window) {
    const auto next = taken_.upper_bound(window.first);
    const Index free_from = next == taken_.begin() ? 0 : std::prev(next)->first;
    const Pair whole = batch_.pair(pairs_[window.pair]);
    const Index end = window.best.end.j - free_from;
    Task task = task_;
    task.floor = window.best.end.score;
    task.floor_is_close = true;
    const Stretch stretch = stretch_before({whole.a, whole.b.part(free_from, whole.b.size)}, task, task.floor,
                                           {end - Result::kRoughEnd, end});
    align_alone(stretch.pair, task, batch_.machine, batch_.monitor, window.best);
    assert(window.best.end.score == task.floor);
    window.best.start_j += free_from + stretch.start;
    window.best.end.j += free_from + stretch.start;
    window.first = std::min(window.first, window.best.start_j);
    window.traced = true;
  }

  void take(const Candidate& window) {
    Result& hit = results_.items.emplace_back(pairs_[window.pair]);
    results_.record(hit, window.best, 0, batch_.bonus(hit));
    taken_[window.best.end.j] = window.best.start_j;
  }

  const Batch& batch_;
  const Task& task_;
  Results& results_;
  const std::vector<Result> pairs_;
  std::map<Index, Index> taken_;  // from each hit's end to its start
};

}  // namespace

void find_hits(const Batch& batch, const Task& task, Index most, Results& results) {
  const BusyThread busy(task.idle_threads);
  HitFinder(batch, task, results).run(most);
}

}  // namespace aln
