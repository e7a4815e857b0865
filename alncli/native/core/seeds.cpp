#include "core/seeds.hpp"

#include <cstring>
#include <numeric>

namespace aln {
namespace {

// Roughly where each word of twelve letters was last seen. It may err, but only by saying too late a place.
class Sightings {
 public:
  explicit Sightings(Index span) : span_((span >> kCoarseness) + 1) {
    while (bits_ < kMostBits && (Index(1) << bits_) < 32 * span) ++bits_;
    stamps_.assign(Index(1) << bits_, kLongAgo);
  }

  void add(const std::uint8_t* word, Index at) { stamps_[slot(word)] = at >> kCoarseness; }

  bool is_recent(const std::uint8_t* word, Index now) const {
    return std::uint16_t((now >> kCoarseness) - stamps_[slot(word)]) <= span_;
  }

 private:
  static constexpr int kCoarseness = 6, kMostBits = 19;
  static constexpr std::uint16_t kLongAgo = 1 << 15;

  std::size_t slot(const std::uint8_t* word) const {
    std::uint64_t front, back;
    std::memcpy(&front, word, 8), std::memcpy(&back, word + 4, 8);
    return (front * 0x9e3779b97f4a7c15 + (back >> 32) * 0xc2b2ae3d27d4eb4f) >> (64 - bits_);
  }

  const Index span_;
  int bits_ = 8;
  std::vector<std::uint16_t> stamps_;
};

}  // namespace

// A mismatch, a letter of A alone (whose gap may be open already), or a new gap with a letter of B alone.
Score Seeds::loss_per_seed(const Scoring& scoring) {
  return std::min({scoring.best - scoring.mismatch, scoring.best + scoring.extend, scoring.gap(1)});
}

bool Seeds::can_help(const Pair& pair, const Task& task, Score floor) {
  const Scoring& scoring = task.scoring;
  return task.mode == Mode::Global && !task.free.any() && floor != kNoScore && pair.bound() <= kNarrowCodes &&
         scoring.is_plain(pair) && loss_per_seed(scoring) > 0 &&
         scoring.best * pair.a.size - floor <= pair.a.size / kLength * loss_per_seed(scoring);
}

Seeds::Seeds(const Pair& pair, const Scoring& scoring, Score floor)
    : loss_(loss_per_seed(scoring)), broken_from_(pair.a.size / kLength) {
  const Index n = pair.a.size, m = pair.b.size;
  // Straying beyond the diagonals of the two corners takes two gap letters a diagonal.
  const Score spare = scoring.best * std::min(n, m) - scoring.extend * std::abs(m - n) - floor;
  const Index reach = std::clamp<Index>(spare / (scoring.best + 2 * scoring.extend), 0, n + m);
  const Index low = std::min<Index>(0, m - n) - reach, high = std::max<Index>(0, m - n) + reach;

  Sightings sightings(high - low);
  const std::uint8_t *a = pair.a.bytes(), *b = pair.b.bytes();
  for (Index seed = 0, j = 0; seed < Index(broken_from_.size()); ++seed) {
    const Index i = seed * kLength;
    for (const Index last = std::min(i + high, m - kLength); j <= last; ++j) sightings.add(b + j, j);
    broken_from_[seed] = !sightings.is_recent(a + i, i + high);
  }
  std::partial_sum(broken_from_.rbegin(), broken_from_.rend(), broken_from_.rbegin());
}

}  // namespace aln
