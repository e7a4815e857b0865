#include "batch/lane_batch.hpp"

#include <utility>

namespace aln {
namespace {

// A way to align a group that may fail for some lanes: a band can prove too narrow, a score too large.
struct Attempt {
  int lane_bytes;
  bool banded;
  bool is_last;
};

class LaneBatch {
 public:
  LaneBatch(const Task& task, const Machine& machine, Monitor& monitor, const OnOutcome& done)
      : task_(task), machine_(machine), monitor_(monitor), done_(done) {}

  Items run(Items items) {
    const int bytes = lane_bytes(task_);
    if (task_.mode == Mode::Global && !task_.free.any())
      items = attempt(std::move(items), {bytes, true, false});
    if (task_.is_local() && bytes == 1) items = attempt(std::move(items), {1, false, false});
    items = attempt(std::move(items), {task_.is_local() ? 2 : bytes, false, true});
    alone_.insert(alone_.end(), items.begin(), items.end());
    return std::move(alone_);
  }

 private:
  // Pairs that share a sequence can look their scores up; the others must get by with comparing letters.
  // Returns the items that failed.
  Items attempt(Items items, Attempt attempt) {
    attempt_ = attempt, tried_ = wasted_ = 0;
    const Scoring& scoring = task_.scoring;
    const Score shift = task_.is_local() ? 0 : 2 * scoring.extend;
    const bool scores_fit_bytes =
        scoring.best + shift <= INT8_MAX && (attempt.lane_bytes == 1 || scoring.worst + shift >= INT8_MIN);
    const Index company = machine_.forced ? 2 : std::max<Index>(2, lanes() / 4);
    Items rest;
    for (const Shared shared : {Shared::Query, Shared::Target}) {
      const auto key = [&](const Item& item) {
        return identity_of(shared == Shared::Query ? item.pair.a : item.pair.b);
      };
      const auto is_small = [](const Item& item) { return item.pair.bound() < kShuffleLetters; };
      rest.reserve(items.size());
      for_runs(items, key, [&](auto first, auto end) {
        if (scores_fit_bytes && end - first >= company && std::all_of(first, end, is_small))
          align_in_groups(Items(first, end), shared);
        else
          rest.insert(rest.end(), first, end);
      });
      items.swap(rest), rest.clear();
    }
    for (const Item& item : items) (scoring.is_plain(item.pair) ? rest : alone_).push_back(item);
    align_in_groups(std::move(rest), Shared::Nothing);
    return std::exchange(failed_, {});
  }

  Index lanes() const { return machine_.backend.lanes_of(attempt_.lane_bytes); }

  // An attempt that mostly fails is given up.
  bool is_futile() const { return !attempt_.is_last && tried_ >= 64 && 2 * wasted_ > tried_; }

  // A group takes as long as its largest pair, so pairs are sorted by size, and those that stand out go
  // alone.
  void align_in_groups(Items items, Shared shared) {
    if (is_futile()) return void(failed_.insert(failed_.end(), items.begin(), items.end()));
    std::sort(items.begin(), items.end(), [](const Item& x, const Item& y) {
      return std::pair(x.pair.a.size, x.pair.b.size) > std::pair(y.pair.a.size, y.pair.b.size);
    });
    const Index count = items.size(), lanes = this->lanes();
    std::vector<std::int32_t> columns(count);
    for (Index k = 0; k < count; ++k) columns[k] = items[k].pair.b.size;
    // The least time for the items from k on, and whether a group starts at k to achieve it.
    std::vector<double> time(count + 1, 0);
    std::vector<bool> starts_group(count);
    for (Index k = count - 1; k >= 0; --k) {
      const Index end = std::min(count, k + lanes), rows = items[k].pair.a.size;
      std::int32_t widest = 0;
      for (Index other = k; other < end; ++other) widest = std::max(widest, columns[other]);
      const double alone = time_alone(items[k].pair, task_, lanes) + time[k + 1];
      const double together = lanes_time(rows, widest, task_) + time[end];
      starts_group[k] =
          lanes_fit(rows, widest, task_, machine_) && (together < alone || machine_.forced == Method::Lanes);
      time[k] = starts_group[k] ? together : alone;
    }
    for (Index k = 0; k < count; k += starts_group[k] ? lanes : 1) {
      if (starts_group[k])
        align_group(&items[k], std::min(lanes, count - k), shared);
      else
        alone_.push_back(items[k]);
    }
  }

  void align_group(const Item* items, Index count, Shared shared) {
    group_.shared = shared, group_.lane_bytes = attempt_.lane_bytes;
    group_.pairs.clear(), group_.outcomes.resize(count);
    Index cells = 0;
    for (Index lane = 0; lane < count; ++lane)
      group_.pairs.push_back(items[lane].pair), group_.outcomes[lane].clear(),
          cells += items[lane].pair.cells();
    group_.band_radius = attempt_.banded ? lane_band_radius(group_.pairs, task_, machine_) : 0;
    if (is_futile() || (attempt_.banded && group_.band_radius == 0))
      return void(failed_.insert(failed_.end(), items, items + count));

    Progress progress(monitor_, cells);
    progress.check();
    machine_.backend.lanes(group_, task_, progress);
    tried_ += count;
    for (Index lane = 0; lane < count; ++lane) {
      if (group_.outcomes[lane].end.score != kNoScore) {
        done_(items[lane], group_.outcomes[lane]);
      } else {
        failed_.push_back(items[lane]), ++wasted_;
        monitor_.cells -= items[lane].pair.cells();
      }
    }
  }

  const Task& task_;
  const Machine& machine_;
  Monitor& monitor_;
  const OnOutcome& done_;
  Attempt attempt_{};
  Index tried_ = 0, wasted_ = 0;
  Items failed_, alone_;
  LaneGroup group_;
};

}  // namespace

Items align_in_lane_groups(Items items, const Task& task, const Machine& machine, Monitor& monitor,
                           const OnOutcome& done) {
  return items.empty() ? items : LaneBatch(task, machine, monitor, done).run(std::move(items));
}

}  // namespace aln
