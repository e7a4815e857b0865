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

}  // namespace

// The cheapest way to break a seed: a mismatch, a letter of A alone (whose gap may be open already), or a new
// gap with a letter of B alone.
Score Seeds::loss_per_seed(const Scoring& scoring) {
  const GapCosts& gaps = scoring.gaps;
  return std::min({scoring.best - scoring.mismatch, scoring.best + gaps.per_letter(), gaps.cost(1)});
}

bool Seeds::can_help(const Pair& pair, const Task& task, Score floor) {
  const Scoring& scoring = task.scoring;
  const bool applies = task.is_end_to_end() && floor != kNoScore && pair.bound() <= kNarrowCodes &&
                       scoring.is_plain(pair) && loss_per_seed(scoring) > 0;
  if (!applies) return false;
  const Score allowed_loss = scoring.best * pair.a.size - floor;
  return allowed_loss <= pair.a.size / kLength * loss_per_seed(scoring);
}

Seeds::Seeds(const Pair& pair, const Scoring& scoring, Score floor)
    : loss_(loss_per_seed(scoring)), broken_from_(pair.a.size / kLength) {
  assert(loss_ > 0);
  const Index n = pair.a.size;
  const Index m = pair.b.size;
  const Score per_letter = scoring.gaps.per_letter();
  // Each diagonal beyond those of the two corners turns a pair into two gap letters. So an alignment that
  // reaches the floor stays between the diagonals `low` and `high`.
  const Score spare = scoring.best * std::min(n, m) - per_letter * std::abs(m - n) - floor;
  const Index reach = std::clamp<Index>(spare / (scoring.best + 2 * per_letter), 0, n + m);
  const Index low = std::min<Index>(0, m - n) - reach;
  const Index high = std::max<Index>(0, m - n) + reach;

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
