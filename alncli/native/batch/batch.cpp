#include "batch/batch.hpp"

#include "batch/dispatch.hpp"
#include "batch/single.hpp"

namespace aln {

void align_batch(const Batch& batch, const Task& task, Results& results) {
  Items items;
  items.reserve(results.items.size());
  for (const Result& known : results.items) {
    const Score floor = std::max(task.floor, known.score);
    Item item{Index(items.size()), batch.pair(known), 0, floor};
    if (floor != kNoScore) item.floor += batch.bonus(known);
    if (known.score != kNoScore && (task.mode == Mode::Local || task.mode == Mode::Fitting)) {
      const Stretch stretch = stretch_before(item.pair, task, item.floor,
                                             {known.target_end - Result::kRoughEnd, known.target_end});
      item.pair = stretch.pair;
      item.shift = stretch.start;
    }
    items.push_back(item);
  }
  results.traced = task.traceback;
  align_items(items, batch.shared(task), batch.machine, batch.monitor,
              [&](const Item& item, const Outcome& outcome, Method method) {
                Result& result = results.items[item.index];
                results.record(result, outcome, item.shift, batch.bonus(result));
                ++results.methods[static_cast<int>(method)];
              });
  results.keep_scores_from(task.floor);
}

}  // namespace aln
