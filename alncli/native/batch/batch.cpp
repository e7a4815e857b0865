#include "batch/batch.hpp"

#include <utility>

#include "batch/single.hpp"

namespace aln {
namespace {

struct Item {
  Index index;  // in the results
  Pair pair;
  Index shift;  // where in the target B starts
};
using Items = std::vector<Item>;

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

auto identity_of(const Letters& letters) { return std::pair(letters.bytes(), letters.size); }

class Batch {
 public:
  Batch(const Task& task, const Machine& machine, Monitor& monitor, Results& results)
      : task_(task), machine_(machine), monitor_(monitor), results_(results) {}

  void add(Index index, const Pair& whole) {
    const Result& known = results_.items[index];
    Item item{index, whole, 0};
    if (known.score != kNoScore && (task_.mode == Mode::Local || task_.mode == Mode::Fitting)) {
      const Window ends{known.target_end - Result::kRoughEnd, known.target_end};
      const Stretch stretch = stretch_before(whole, task_, known.score, ends);
      item = {index, stretch.pair, stretch.start};
    }
    const Method method = choose_method(item.pair, task_, machine_);
    (method == Method::Search ? searches_ : method == Method::Lanes ? lanes_ : alone_).push_back(item);
  }

  void run() {
    for_runs(
        searches_,
        [&](const Item& item) {
          return std::pair(identity_of(item.pair.b), search_lane_bytes(item.pair, task_));
        },
        [&](auto first, auto end) { search(first, end); });
    for (int bytes = lane_bytes(task_); !lanes_.empty(); ++bytes) {
      if (bytes <= 2)
        align_in_lanes(std::exchange(lanes_, {}), bytes);
      else
        alone_.insert(alone_.end(), lanes_.begin(), lanes_.end()), lanes_.clear();
    }
    for (const Item& item : alone_) align_one(item, results_.items[item.index].score);
  }

 private:
  void record(const Item& item, const Outcome& outcome, Method method) {
    results_.record(item.index, outcome, item.shift, task_.traceback);
    ++results_.methods[static_cast<int>(method)];
  }

  void align_one(const Item& item, Score known) {
    Task task = task_;
    task.floor = std::max(task.floor, known);
    monitor_.check();
    record(item, outcome_, align_alone(item.pair, task, machine_, monitor_, outcome_));
  }

  void search(Items::iterator first, Items::iterator end) {
    PatternGroup group{{}, first->pair.b, search_lane_bytes(first->pair, task_), {}, {}};
    const Index lanes = machine_.backend.lanes_of(group.lane_bytes);
    for (Index count; first != end; first += count) {
      count = std::min<Index>(lanes, end - first);
      group.patterns.clear();
      Index cells = 0;
      for (Index lane = 0; lane < count; ++lane)
        group.patterns.push_back(first[lane].pair.a), cells += first[lane].pair.cells();
      Progress progress(monitor_, cells);
      machine_.backend.search(group, task_, progress);
      for (Index lane = 0; lane < count; ++lane) finish_search(first[lane], group.ends[lane]);
    }
  }

  void finish_search(Item item, End end) {
    outcome_.clear(), outcome_.end = end;
    if (task_.traceback && end.score >= task_.floor) {
      const Stretch stretch = stretch_before(item.pair, task_, end.score, {end.j, end.j});
      item.shift += stretch.start;
      Monitor unwatched;
      align_alone(stretch.pair, task_, machine_, unwatched, outcome_);
    }
    record(item, outcome_, Method::Search);
  }

  // Pairs that share a sequence can look their scores up; the others must get by with comparing letters.
  void align_in_lanes(Items items, int bytes) {
    const Scoring& scoring = task_.scoring;
    const Score shift = task_.is_local() ? 0 : 2 * scoring.extend;
    const bool scores_fit_bytes =
        scoring.best + shift <= INT8_MAX && (bytes == 1 || scoring.worst + shift >= INT8_MIN);
    const Index company = std::max(2, machine_.backend.lanes_of(bytes) / 4);
    Items rest;
    for (const Shared shared : {Shared::Query, Shared::Target}) {
      const auto key = [&](const Item& item) {
        return identity_of(shared == Shared::Query ? item.pair.a : item.pair.b);
      };
      const auto is_small = [](const Item& item) { return item.pair.bound() < kShuffleLetters; };
      for_runs(items, key, [&](auto first, auto end) {
        if (scores_fit_bytes && end - first >= (machine_.forced ? 2 : company) &&
            std::all_of(first, end, is_small))
          align_in_groups(Items(first, end), shared, bytes);
        else
          rest.insert(rest.end(), first, end);
      });
      items = std::exchange(rest, {});
    }
    for (const Item& item : items) (scoring.is_plain(item.pair) ? rest : alone_).push_back(item);
    align_in_groups(std::move(rest), Shared::Nothing, bytes);
  }

  // A group takes as long as its largest pair, so pairs are sorted by size, and those that stand out go
  // alone.
  void align_in_groups(Items items, Shared shared, int bytes) {
    std::sort(items.begin(), items.end(), [](const Item& x, const Item& y) {
      return std::pair(x.pair.a.size, x.pair.b.size) > std::pair(y.pair.a.size, y.pair.b.size);
    });
    const Index count = items.size(), lanes = machine_.backend.lanes_of(bytes);
    std::vector<std::int32_t> columns(count);
    for (Index k = 0; k < count; ++k) columns[k] = items[k].pair.b.size;
    // The least time for the items from k on, and whether a group starts at k to achieve it.
    std::vector<double> time(count + 1, 0);
    std::vector<bool> starts_group(count);
    for (Index k = count - 1; k >= 0; --k) {
      const Index end = std::min(count, k + lanes), rows = items[k].pair.a.size;
      std::int32_t widest = 0;
      for (Index other = k; other < end; ++other) widest = std::max(widest, columns[other]);
      const double alone = time_alone(items[k].pair, task_, machine_, bytes) + time[k + 1];
      const double together = lanes_time(rows, widest, task_) + time[end];
      starts_group[k] =
          lanes_fit(rows, widest, task_, machine_) && (together < alone || machine_.forced == Method::Lanes);
      time[k] = starts_group[k] ? together : alone;
    }
    for (Index k = 0; k < count; k += starts_group[k] ? lanes : 1) {
      if (starts_group[k])
        align_group(&items[k], std::min(lanes, count - k), shared, bytes);
      else
        alone_.push_back(items[k]);
    }
  }

  void align_group(const Item* items, Index count, Shared shared, int bytes) {
    // Where most scores outgrow a byte, trying bytes first is a waste.
    if (bytes == 1 && 2 * overflowed_ > tried_ && tried_ >= 64)
      return void(lanes_.insert(lanes_.end(), items, items + count));
    group_.shared = shared, group_.lane_bytes = bytes;
    group_.pairs.clear(), group_.outcomes.resize(count);
    Index cells = 0;
    for (Index lane = 0; lane < count; ++lane)
      group_.pairs.push_back(items[lane].pair), group_.outcomes[lane].clear(),
          cells += items[lane].pair.cells();
    Progress progress(monitor_, cells);
    machine_.backend.lanes(group_, task_, progress);
    tried_ += count;
    for (Index lane = 0; lane < count; ++lane) {
      if (group_.outcomes[lane].end.score != kNoScore) {
        record(items[lane], group_.outcomes[lane], Method::Lanes);
      } else {
        lanes_.push_back(items[lane]), ++overflowed_;
        monitor_.cells -= items[lane].pair.cells();
      }
    }
  }

  const Task& task_;
  const Machine& machine_;
  Monitor& monitor_;
  Results& results_;
  Items searches_, lanes_, alone_;
  LaneGroup group_;
  Outcome outcome_;
  Index tried_ = 0, overflowed_ = 0;
};

}  // namespace

void align_batch(const Sequences& queries, const Sequences& targets, const Task& task, const Machine& machine,
                 Monitor& monitor, Results& results) {
  Batch batch(task, machine, monitor, results);
  for (Index index = 0; index < Index(results.items.size()); ++index)
    batch.add(index, {queries[results.items[index].query], targets[results.items[index].target]});
  batch.run();
  results.traced = task.traceback;
  results.keep_scores_from(task.floor);
}

}  // namespace aln
