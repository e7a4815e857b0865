#include "batch/dispatch.hpp"

#include "batch/lane_batch.hpp"
#include "batch/single.hpp"

namespace aln {
namespace {

void align_ungapped(const Pair& pair, const Scoring& scoring, Outcome& outcome) {
  outcome.clear();
  outcome.end = {0, pair.a.size, pair.b.size};
  for (Index i = pair.a.size; i-- > 0;) {
    outcome.end.score += scoring.pair(pair.a[i], pair.b[i]);
    outcome.prepend(scoring.same(pair.a[i], pair.b[i]) ? '=' : 'X', 1);
  }
}

class Dispatch {
 public:
  Dispatch(const Task& task, const Machine& machine, Monitor& monitor, const OnAligned& done)
      : task_(task), machine_(machine), monitor_(monitor), done_(done) {}

  void run(const Items& items) {
    Items searches, lanes;
    lanes.reserve(items.size());
    for (const Item& item : items) {
      const Method method = choose_method(item.pair, task_, machine_);
      if (method == Method::Search || method == Method::Lanes)
        (method == Method::Search ? searches : lanes).push_back(item);
      else
        align_one(item, method);
    }
    const auto search_key = [&](const Item& item) {
      return std::pair(identity_of(item.pair.b), search_lane_bytes(item.pair, task_));
    };
    for_runs(searches, search_key, [&](auto first, auto end) { search(first, end); });
    const auto in_lanes = [&](const Item& item, const Outcome& outcome) {
      done_(item, outcome, Method::Lanes);
    };
    for (const Item& item : align_in_lane_groups(std::move(lanes), task_, machine_, monitor_, in_lanes))
      align_one(item, Method::Lanes);
  }

 private:
  void align_one(const Item& item, Method method) {
    monitor_.check();
    Task task = task_;
    task.floor = std::max(task.floor, item.floor);
    if (method == Method::Diagonal)
      align_ungapped(item.pair, task.scoring, outcome_);
    else
      method = align_alone(item.pair, task, machine_, monitor_, outcome_);
    done_(item, outcome_, method);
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
      progress.check();
      machine_.backend.search(group, task_, progress);
      for (Index lane = 0; lane < count; ++lane) finish_search(first[lane], group.ends[lane]);
    }
  }

  void finish_search(Item item, End end) {
    outcome_.clear(), outcome_.end = end;
    if (task_.traceback && end.score >= task_.floor) {
      const Stretch stretch = stretch_before(item.pair, task_, end.score, {end.j, end.j});
      item.shift += stretch.start;
      align_alone(stretch.pair, task_, machine_, monitor_, outcome_);
    }
    done_(item, outcome_, Method::Search);
  }

  const Task& task_;
  const Machine& machine_;
  Monitor& monitor_;
  const OnAligned& done_;
  Outcome outcome_;
};

}  // namespace

void align_items(const Items& items, const Task& task, const Machine& machine, Monitor& monitor,
                 const OnAligned& done) {
  Dispatch(task, machine, monitor, done).run(items);
}

}  // namespace aln
