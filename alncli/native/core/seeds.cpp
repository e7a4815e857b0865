#include "core/seeds.hpp"

#include <numeric>

namespace aln {
namespace {

// A hash table of where in B each word of twelve letters was last seen, to the nearest 64 letters. Collisions
// and stamps that wrap around can make a word look recent, but never the reverse.
class LastSeen {
 public:
  // A word is recent if it lies at most `span` letters back.
  explicit LastSeen(Index span) : span_((span >> kCoarseBits) + 1) {
    while (bits_ < kMostBits && (Index(1) << bits_) < kSlotsPerWord * span) ++bits_;
    stamps_.assign(Index(1) << bits_, kLongAgo);
  }

  void add(const std::uint8_t* word, Index at) { stamps_[slot(word)] = at >> kCoarseBits; }

  bool is_recent(const std::uint8_t* word, Index now) const {
    const std::uint16_t age = (now >> kCoarseBits) - stamps_[slot(word)];
    return age <= span_;
  }

 private:
  static constexpr int kCoarseBits = 6;
  static constexpr int kFewestBits = 8;
  static constexpr int kMostBits = 19;
  static constexpr Index kSlotsPerWord = 32;
  static constexpr std::uint16_t kLongAgo = 1 << 15;

  // A multiplicative hash of the first eight letters and the last four.
  std::size_t slot(const std::uint8_t* word) const {
    constexpr std::uint64_t kFrontFactor = 0x9e3779b97f4a7c15;
    constexpr std::uint64_t kBackFactor = 0xc2b2ae3d27d4eb4f;
    const std::uint64_t front = eight_bytes(word);
    const std::uint64_t back = eight_bytes(word + 4) >> 32;
    return (front * kFrontFactor + back * kBackFactor) >> (64 - bits_);
  }

  const Index span_;
  int bits_ = kFewestBits;
  std::vector<std::uint16_t> stamps_;
};

bool may_skip_rows(const Task& task) { return task.is_local() || task.free.a_start || task.free.a_end; }

struct Diagonals {
  Index low;
  Index high;
};

// The diagonals j - i that an alignment can touch and still reach the floor.
Diagonals diagonals_in_reach(const Pair& pair, const Task& task, Score floor) {
  const Index n = pair.a.size;
  const Index m = pair.b.size;
  const Score best = task.scoring.best;
  const Score per_letter = task.scoring.gaps.per_letter();
  if (task.is_end_to_end()) {
    // Each diagonal beyond those of the two corners turns a pair into two gap letters.
    const Score spare = best * std::min(n, m) - per_letter * std::abs(m - n) - floor;
    const Index reach = std::clamp<Index>(spare / (best + 2 * per_letter), 0, n + m);
    return {std::min<Index>(0, m - n) - reach, std::max<Index>(0, m - n) + reach};
  }
  // Passing through (i, j) leaves i - j letters of A unpaired before it, and (n - i) - (m - j) after it.
  const Score loss_per_letter = may_skip_rows(task) ? best : best + per_letter;
  const Index unpaired = std::clamp<Index>((best * n - floor) / loss_per_letter, 0, n);
  return {-unpaired, std::max(-unpaired, m - n + unpaired)};
}

}  // namespace

// The cheapest way past a broken seed. A mismatch or a run of letters of B alone lies in one seed. A run of
// letters of A alone may touch two with a letter each, and takes every letter of any further one.
Score Seeds::loss_per_seed(const Task& task) {
  const Scoring& scoring = task.scoring;
  const GapCosts& gaps = scoring.gaps;
  const Score across_two = (gaps.cost(2) + 2 * scoring.best) / 2;
  // Outside the alignment, letters cost nothing and gain nothing.
  const Score per_letter = may_skip_rows(task) ? scoring.best : scoring.best + gaps.per_letter();
  return std::min({scoring.best - scoring.mismatch, gaps.cost(1), across_two, kLength * per_letter});
}

bool Seeds::can_help(const Pair& pair, const Task& task, Score floor) {
  const Scoring& scoring = task.scoring;
  const bool holds =
      floor != kNoScore && pair.bound() <= kNarrowCodes && scoring.is_plain(pair) && loss_per_seed(task) > 0;
  if (!holds) return false;
  const Score allowed_loss = scoring.best * pair.a.size - floor;
  if (allowed_loss > pair.a.size / kLength * loss_per_seed(task)) return false;
  // Among too many diagonals, nearly every seed is found by chance.
  const Diagonals reach = diagonals_in_reach(pair, task, floor);
  return reach.high - reach.low <= kMostDiagonals;
}

Seeds::Seeds(const Pair& pair, const Task& task, Score floor)
    : loss_(loss_per_seed(task)),
      cut_seeds_(may_skip_rows(task) ? 2 : 1),
      broken_from_(pair.a.size / kLength) {
  assert(loss_ > 0);
  const Index m = pair.b.size;
  const auto [low, high] = diagonals_in_reach(pair, task, floor);
  LastSeen words(high - low);
  const std::uint8_t* a = pair.a.bytes();
  const std::uint8_t* b = pair.b.bytes();
  Index j = 0;
  for (Index seed = 0; seed < Index(broken_from_.size()); ++seed) {
    const Index i = seed * kLength;
    const Index last = std::min(i + high, m - kLength);
    for (; j <= last; ++j) words.add(b + j, j);
    broken_from_[seed] = words.is_recent(a + i, i + high) ? 0 : 1;
  }
  std::partial_sum(broken_from_.rbegin(), broken_from_.rend(), broken_from_.rbegin());
}

}  // namespace aln
