// How another thread watches the kernels and stops them.
#pragma once

#include <atomic>
#include <exception>

#include "core/problem.hpp"

namespace aln {

struct Cancelled : std::exception {
  const char* what() const noexcept override { return "the alignment was cancelled"; }
};

struct Monitor {
  std::atomic<bool> cancelled{false};
  std::atomic<Index> cells{0};  // of full tables, whether computed or ruled out

  void check() const {
    if (cancelled.load(std::memory_order_relaxed)) throw Cancelled();
  }
};

// One piece of work's share of a monitor. However it is done, it counts for its full size in the end.
class Progress {
 public:
  Progress(Monitor& monitor, Index cells) : monitor_(monitor), total_(cells) {}
  Progress(const Progress&) = delete;
  ~Progress() { monitor_.cells += total_ - reported_; }

  void check() const { monitor_.check(); }

  void reach(double fraction) {
    check();
    const Index cells = std::min<Index>(total_, fraction * total_);
    monitor_.cells += cells - reported_;
    reported_ = cells;
  }

 private:
  Monitor& monitor_;
  Index total_;
  Index reported_ = 0;
};

}  // namespace aln
