// Diagonal transition for global alignment (Ukkonen, 1985; with affine gaps, Marco-Sola and others, 2021).
// For each cost it finds the furthest row that each diagonal j - i reaches, so similar sequences cost
// little more than their length.
#pragma once

#include "simd/vector.hpp"

namespace aln::ALN_ISA {

// The scoring with its match bonus removed: 2 * score = match * (n + m) - unit * cost.
struct Costs {
  explicit Costs(const Scoring& scoring)
      : mismatch(2 * (scoring.match - scoring.mismatch)),
        opening(2 * scoring.opening),
        extend(2 * scoring.extend + scoring.match),
        unit(std::max<Score>(1, std::gcd(std::gcd(mismatch, opening), extend))) {
    mismatch /= unit, opening /= unit, extend /= unit;
  }

  Score gap(Index length) const { return opening + length * extend; }
  Score longest_step() const { return std::max(mismatch, gap(1)); }
  // No diagonal further out than this is reached at this cost.
  Index radius(Score cost) const { return std::max<Score>(0, cost - opening) / extend; }

  Score mismatch, opening, extend, unit;
};

class Wavefronts {
  using Offset = std::int32_t;
  static constexpr Offset kUnreached = -(1 << 30);
  static constexpr int kLanes = kLanesOf<Offset>;

 public:
  Wavefronts(const Pair& pair, const Costs& costs, Index most_cells)
      : n_(pair.a.size),
        m_(pair.b.size),
        costs_(costs),
        most_cells_(most_cells),
        margin_(costs.longest_step() / costs.extend + 2 + kLanes),
        widest_(Index(std::sqrt(double(most_cells) / costs.extend)) + 2 * margin_),
        a_(padded(pair.a, 254)),
        b_(padded(pair.b, 255)),
        history_(most_cells),
        gaps_((2 * (costs.extend + 1) + 1) * (2 * widest_ + 1), kUnreached) {}

  // The cost of the best alignment; nothing if finding it would take too many cells or cost over `most`.
  std::optional<Score> run(Score most, const Progress& progress) {
    for (Score cost = 0; cost <= most; ++cost) {
      const Index radius = costs_.radius(cost), size = 2 * (radius + margin_) + 1;
      if (used_ + size > most_cells_ || radius + margin_ > widest_) return {};
      Offset* front = history_.data() + used_ + radius + margin_;
      used_ += size;
      fronts_.push_back(front);
      const Index low = std::max(-radius, -n_), high = std::min(radius, m_);
      cost == 0 ? void(front[0] = 0) : advance(cost, low, high, front);
      std::fill(front - radius - margin_, front + low, kUnreached);
      std::fill(front + high + 1, front + radius + margin_ + 1, kUnreached);
      slide(front, low, high);
      if (reaches(cost, n_, m_)) return cost;
      if (cost % 32 == 31 && (progress.check(), is_hopeless(front, low, high))) return {};
    }
    return most + 1;
  }

  // The rule of core/traceback.hpp. A cell is on an optimal path if the cost that is left reaches it.
  void trace(Score cost, Outcome& outcome) const {
    Index i = n_, j = m_;
    while (i > 0 && j > 0) {
      const Index length = equal_before(&a_[i], &b_[j], std::min(i, j));
      if (length > 0) {
        outcome.prepend('=', length), i -= length, j -= length;
      } else if (reaches(cost - costs_.mismatch, i - 1, j - 1)) {
        outcome.prepend('X', 1), --i, --j, cost -= costs_.mismatch;
      } else if (const Run gap = shortest_gap(cost, i, j); gap.operation == 'I') {
        outcome.prepend('I', gap.length), i -= gap.length, cost -= costs_.gap(gap.length);
      } else {
        outcome.prepend('D', gap.length), j -= gap.length, cost -= costs_.gap(gap.length);
      }
    }
    outcome.prepend('I', i), outcome.prepend('D', j);
  }

 private:
  static Buffer<std::uint8_t> padded(const Letters& letters, std::uint8_t padding) {
    Buffer<std::uint8_t> copy(letters.size + 8);
    std::fill_n(std::copy_n(letters.bytes(), letters.size, copy.data()), 8, padding);
    return copy;
  }

  bool reaches(Score cost, Index i, Index j) const {
    return cost >= 0 && std::abs(j - i) <= costs_.radius(cost) && fronts_[cost][j - i] >= i;
  }

  Run shortest_gap(Score cost, Index i, Index j) const {
    for (Index length = 1; length <= i; ++length) {
      if (reaches(cost - costs_.gap(length), i - length, j)) return {length, 'I'};
      // A longer gap passes through this cell, having paid for all but these letters.
      if (!reaches(cost - length * costs_.extend, i - length, j)) break;
    }
    Index length = 1;
    while (!reaches(cost - costs_.gap(length), i, j - length)) ++length;
    return {length, 'D'};
  }

  // Fronts that end in a gap are needed only for one extension, so they take turns in a few arrays.
  Offset* gap_front(int side, Score cost) {
    const Index slot = cost < 0 ? 0 : 1 + 2 * (cost % (costs_.extend + 1)) + side;
    return gaps_.data() + slot * (2 * widest_ + 1) + widest_;
  }
  const Offset* front_at(Score cost) { return cost < 0 ? gap_front(0, -1) : fronts_[cost]; }

  void advance(Score cost, Index low, Index high, Offset* front) {
    const Offset *mismatched = front_at(cost - costs_.mismatch), *opened = front_at(cost - costs_.gap(1));
    const Offset *was_down = gap_front(0, cost - costs_.extend),
                 *was_across = gap_front(1, cost - costs_.extend);
    Offset *down = gap_front(0, cost), *across = gap_front(1, cost);
    Vec<Offset> last_rows{};
    for (int lane = 0; lane < kLanes; ++lane) last_rows[lane] = m_ - low - lane;
    const Vec<Offset> n = splat<Offset>(n_);
    for (Index k = low; k <= high; k += kLanes, last_rows -= kLanes) {
      const Vec<Offset> by_a = larger(load(opened + k + 1), load(was_down + k + 1)) + 1;
      const Vec<Offset> by_b = larger(load(opened + k - 1), load(was_across + k - 1));
      store(down + k, by_a), store(across + k, by_b);
      // Costs never fall along a diagonal, so a path that leaves the table has reached its edge.
      store(front + k, smaller(larger(larger(by_a, by_b), load(mismatched + k) + 1), smaller(n, last_rows)));
    }
  }

  void slide(Offset* front, Index low, Index high) const {
    const std::uint8_t *a = a_.data(), *b = b_.data();
    for (Index k = low; k <= high; ++k) {
      Index i = front[k];
      if (i < 0) continue;
      std::uint64_t x, y;
      while (std::memcpy(&x, a + i, 8), std::memcpy(&y, b + i + k, 8), x == y) i += 8;
      front[k] = i + __builtin_ctzll(x ^ y) / 8;
    }
  }

  // The cells grow with the square of the cost, and the cost about evenly along the sequences.
  bool is_hopeless(const Offset* front, Index low, Index high) const {
    if (used_ < most_cells_ / 64) return false;
    const double covered = double(*std::max_element(front + low, front + high + 1)) / n_;
    return used_ > 2 * most_cells_ * covered * covered;
  }

  const Index n_, m_;
  const Costs costs_;
  const Index most_cells_, margin_, widest_;
  const Buffer<std::uint8_t> a_, b_;
  Buffer<Offset> history_;
  Index used_ = 0;
  std::vector<const Offset*> fronts_;
  std::vector<Offset> gaps_;
};

inline bool align_wavefront(const Pair& pair, const Task& task, Index most_cells, Progress& progress,
                            Outcome& outcome) {
  constexpr Score kLongestStep = 256;
  const Costs costs(task.scoring);
  if (costs.mismatch <= 0 || costs.extend <= 0 || costs.longest_step() > kLongestStep) return false;
  const Index n = pair.a.size, m = pair.b.size;
  if (double(n - m) * (n - m) * costs.extend > most_cells) return false;

  const Score perfect = task.scoring.match * (n + m);
  const Score most_cost = task.floor == kNoScore ? most_cells : (perfect - 2 * task.floor) / costs.unit;
  Wavefronts wavefronts(pair, costs, most_cells);
  const std::optional<Score> cost = wavefronts.run(most_cost, progress);
  if (!cost) return false;
  if (*cost > most_cost) return true;
  outcome.end = {(perfect - *cost * costs.unit) / 2, n, m};
  if (task.traceback && outcome.end.score >= task.floor) wavefronts.trace(*cost, outcome);
  return true;
}

}  // namespace aln::ALN_ISA
