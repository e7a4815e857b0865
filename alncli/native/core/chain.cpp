#include "core/chain.hpp"

#include "core/traceback.hpp"

namespace aln {
namespace {

constexpr Index kShortestChained = 256;
constexpr Index kFewestChainedCells = 2 << 20;
constexpr Index kLettersBetweenChecks = 1 << 16;

// Words that rarely match by chance: 16 letters of a small alphabet, or 6 of a larger one.
class Words {
 public:
  // A word is read from this many letters.
  static constexpr Index kReach = 16;

  explicit Words(Code bound) : is_long_(bound <= 16) {}

  Index length() const { return is_long_ ? 16 : 6; }

  std::uint64_t at(const std::uint8_t* letters) const {
    if (is_long_) return eight_bytes(letters) | eight_bytes(letters + 8) << 4;
    return eight_bytes(letters) << 16;
  }

 private:
  bool is_long_;
};

// Where in A each of some words starts. Of the words that share a slot, the last is kept.
class WordIndex {
 public:
  static constexpr std::int32_t kNowhere = -1;
  static constexpr Index kSlotsPerWord = 2;

  WordIndex(const Letters& a, const Words& words, Index stride, const Monitor& monitor) {
    while ((Index(1) << bits_) < kSlotsPerWord * a.size / stride) ++bits_;
    starts_.assign(Index(1) << bits_, kNowhere);
    for (Index i = 0; i + Words::kReach <= a.size; i += stride) {
      starts_[slot(words.at(a.bytes() + i))] = i;
      if (i % kLettersBetweenChecks < stride) monitor.check();
    }
  }

  // Another word may be there.
  Index candidate(std::uint64_t word) const { return starts_[slot(word)]; }

 private:
  std::size_t slot(std::uint64_t word) const { return word * 0x9e3779b97f4a7c15 >> (64 - bits_); }

  int bits_ = 15;  // a nearly empty table makes a miss easy to predict
  std::vector<std::int32_t> starts_;
};

// Exact matches in the order of B, where they do not overlap.
std::vector<Anchor> find_anchors(const Pair& pair, const Words& words, Index memory, const Monitor& monitor) {
  // The longer A is, the fewer of its matches are needed. The strides have no common factor, so that every
  // diagonal is sampled.
  const Index n = pair.a.size;
  const Index m = pair.b.size;
  const Index b_stride = n < 2000 ? 3 : 7;
  Index a_stride = n < 50000 ? 1 : 4;
  constexpr Index kBytesPerWord = 2 * WordIndex::kSlotsPerWord * sizeof(std::int32_t);
  while (n / a_stride * kBytesPerWord > std::max<Index>(memory / 4, 1 << 17)) a_stride *= 2;

  const WordIndex index(pair.a, words, a_stride, monitor);
  const std::uint8_t* a = pair.a.bytes();
  const std::uint8_t* b = pair.b.bytes();
  std::vector<Anchor> anchors;
  Index taken = 0;  // the letters of B up to the end of the last anchor
  for (Index j = 0; j + Words::kReach <= m; j += b_stride) {
    if (j % kLettersBetweenChecks < b_stride) monitor.check();
    const std::uint64_t word = words.at(b + j);
    const Index i = index.candidate(word);
    if (i == WordIndex::kNowhere || words.at(a + i) != word) continue;
    const Index before = equal_before(a + i, b + j, std::min(i, j - taken));
    Index after = words.length();
    while (i + after < n && j + after < m && a[i + after] == b[j + after]) ++after;
    anchors.push_back({i - before, j - before, before + after});
    taken = j + after;
    j = taken;
  }
  return anchors;
}

// The part of `anchor` that lies below `previous`; its length is 0 or less if there is none.
Anchor part_after(const Anchor& previous, const Anchor& anchor) {
  const Index overlap = std::max<Index>(0, previous.i + previous.length - anchor.i);
  return {anchor.i + overlap, anchor.j + overlap, anchor.length - overlap};
}

}  // namespace

bool is_worth_chaining(const Pair& pair) {
  return std::min(pair.a.size, pair.b.size) >= kShortestChained && pair.cells() >= kFewestChainedCells &&
         pair.bound() <= kNarrowCodes;
}

// weight(k) = the most, over earlier anchors p, of weight(p) + the letters that k adds - a share of the
// diagonals between them. Only the latest few p are tried, and the heaviest so far.
Chain find_chain(const Pair& pair, Index memory, const Monitor& monitor) {
  assert(is_worth_chaining(pair));
  constexpr Index kLookBack = 24;
  constexpr Index kDiagonalsPerLetter = 4;
  constexpr Index kFewestWords = 4;
  constexpr Index kNone = -1;
  const Words words(pair.bound());
  const std::vector<Anchor> anchors = find_anchors(pair, words, memory, monitor);
  const Index count = anchors.size();
  if (count == 0) return {};

  std::vector<Index> weights(count);
  std::vector<Index> previous(count, kNone);
  Index heaviest = 0;
  for (Index k = 0; k < count; ++k) {
    const Anchor& anchor = anchors[k];
    weights[k] = anchor.length;
    const auto try_after = [&](Index p) {
      const Index added = part_after(anchors[p], anchor).length;
      const Index diagonals = std::abs((anchor.j - anchor.i) - (anchors[p].j - anchors[p].i));
      const Index weight = weights[p] + added - diagonals / kDiagonalsPerLetter;
      if (added <= 0 || weight <= weights[k]) return;
      weights[k] = weight;
      previous[k] = p;
    };
    for (Index p = k - 1; p >= std::max<Index>(0, k - kLookBack); --p) try_after(p);
    try_after(heaviest);
    if (weights[k] > weights[heaviest]) heaviest = k;
    if (k % kLettersBetweenChecks == 0) monitor.check();
  }
  if (weights[heaviest] < kFewestWords * words.length()) return {};

  Chain chain{{}, weights[heaviest]};
  for (Index k = heaviest; k != kNone; k = previous[k]) {
    chain.anchors.push_back(previous[k] == kNone ? anchors[k] : part_after(anchors[previous[k]], anchors[k]));
  }
  std::reverse(chain.anchors.begin(), chain.anchors.end());
  return chain;
}

}  // namespace aln
