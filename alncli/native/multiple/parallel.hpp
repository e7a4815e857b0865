#pragma once

#include <atomic>
#include <future>
#include <vector>

#include "core/problem.hpp"

namespace aln::multiple {

// Does tasks 0 to `tasks` - 1. Each thread calls `make_worker()` once, and the result with one task after
// another.
template <class MakeWorker>
void in_parallel(Index tasks, Index threads, MakeWorker make_worker) {
  std::atomic<Index> next{0};
  const auto work = [&] {
    try {
      auto worker = make_worker();
      for (Index task; (task = next++) < tasks;) worker(task);
    } catch (...) {
      next = tasks;
      throw;
    }
  };
  // Where no thread can be started, the work is deferred, and has been done by then.
  std::vector<std::future<void>> others;
  for (Index k = 1; k < std::min(threads, tasks); ++k)
    others.push_back(std::async(std::launch::async | std::launch::deferred, work));
  work();
  for (std::future<void>& other : others) other.get();
}

}  // namespace aln::multiple
