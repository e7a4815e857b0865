#include "batch/batch.hpp"

#include "batch/lane_batch.hpp"
#include "batch/single.hpp"

namespace aln {
namespace {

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
    const auto on_outcome = [&](const Item& item, const Outcome& outcome) {
      record(item, outcome, Method::Lanes);
    };
    for (const Item& item : align_in_lane_groups(std::move(lanes_), task_, machine_, monitor_, on_outcome))
      alone_.push_back(item);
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

  const Task& task_;
  const Machine& machine_;
  Monitor& monitor_;
  Results& results_;
  Items searches_, lanes_, alone_;
  Outcome outcome_;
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
