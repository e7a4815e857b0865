#include "core/full_table.hpp"

#include "core/buffer.hpp"
#include "core/traceback.hpp"

namespace aln {
namespace {

class FullTable {
 public:
  static constexpr bool kIsPartial = false;

  FullTable(const Pair& pair, const Task& task) : task_(task), width_(pair.b.size), cells_(pair.cells()) {
    if (pair.cells() == 0) return;
    const Score extend = task.scoring.extend, open = task.scoring.gap(1);
    const Score lowest = task.is_local() ? 0 : kNoScore;
    std::vector<Score> down(width_, kNoScore);
    for (Index i = 1; i <= pair.a.size; ++i) {
      Score across = kNoScore, here = at(i, 0), diagonal = at(i - 1, 0);
      for (Index j = 1; j <= width_; ++j) {
        const Score above = at(i - 1, j);
        across = std::max(across - extend, here - open);
        down[j - 1] = std::max(down[j - 1] - extend, above - open);
        const Score paired = diagonal + task.scoring.pair(pair.a[i - 1], pair.b[j - 1]);
        here = std::max(std::max(std::max(paired, lowest), down[j - 1]), across);
        cells_[(i - 1) * width_ + j - 1] = here;
        diagonal = above;
      }
    }
  }

  Score at(Index i, Index j) const {
    return i == 0 ? task_.top_border(j) : j == 0 ? task_.left_border(i) : cells_[(i - 1) * width_ + j - 1];
  }
  Index first_column() const { return 0; }
  Score diagonal(Index i, Index j) const { return at(i, j) - at(i - 1, j - 1); }
  Score up(Index i, Index j) const { return at(i, j) - at(i - 1, j); }
  Score left(Index i, Index j) const { return at(i, j) - at(i, j - 1); }

 private:
  const Task& task_;
  Index width_;
  Buffer<Score> cells_;
};

}  // namespace

void align_in_full_table(const Pair& pair, const Task& task, Outcome& outcome) {
  const Index n = pair.a.size, m = pair.b.size;
  const FullTable table(pair, task);
  if (task.is_local()) {
    BestEnd best(pair, task);
    for (Index i = 1; i <= n; ++i)
      for (Index j = 1; j <= m; ++j) best.offer(table.at(i, j), i, j);
    outcome.end = best.end;
  } else {
    outcome.end = best_end(
        pair, task, [&](Index j) { return table.left(n, j); }, [&](Index i) { return table.up(i, m); });
  }
  trace_whole(table, pair, task, outcome);
}

}  // namespace aln
