#include "sieve/edits.hpp"

#include <cassert>
#include <utility>

namespace aln::sieve {

Edits::Edits(Mode mode, std::vector<std::vector<Code>> partners, int class_bits)
    : mode(mode), class_bits(class_bits), partners_(std::move(partners)) {
  const Code letters = partners_.size();
  assert(mode != Mode::Local && letters <= kNarrowCodes);
  are_partners_.resize(letters * letters);
  for (Code a = 0; a < letters; ++a) {
    for (const Code b : partners_[a]) {
      are_partners_[a * letters + b] = 1;
      if (a != b) plain_ = std::min(plain_, std::max(a, b));
      if (a >= b) continue;
      is_wild_[b] = true;
      first_wild_ = std::min(first_wild_, b);
    }
    if (!are_partners(a, a)) plain_ = std::min(plain_, a);
  }
  classes_.resize(letters);
  for (Code a = 0; a < letters; ++a)
    for (const Code b : partners_[a])
      if (!is_wild_[b]) classes_[a] |= 1u << class_of(b);
}

bool Edits::has_wild_letter(const Letters& b) const {
  if (b.bound <= first_wild_) return false;
  return std::any_of(b.bytes(), b.bytes() + b.size, [&](std::uint8_t letter) { return is_wild_[letter]; });
}

// The row at which a run of partners down this diagonal ends.
inline Index Edits::slide(const Pair& pair, Index row, Index diagonal) const {
  const Index last = std::min(pair.a.size, pair.b.size - diagonal);
  if (pair.bound() <= plain_) {
    const std::uint8_t* a = pair.a.bytes();
    const std::uint8_t* b = pair.b.bytes();
    for (; row + 8 <= last; row += 8) {
      const std::uint64_t differences = eight_bytes(a + row) ^ eight_bytes(b + (row + diagonal));
      if (differences != 0) return row + __builtin_ctzll(differences) / 8;
    }
    while (row < last && a[row] == b[row + diagonal]) ++row;
    return row;
  }
  while (row < last && are_partners(pair.a[row], pair.b[row + diagonal])) ++row;
  return row;
}

std::optional<Closest> Edits::without_gaps(const Pair& pair, Index most) const {
  assert(pair.a.size == pair.b.size);
  Index row = -1;
  for (Index edits = 0; edits <= most; ++edits) {
    row = slide(pair, row + 1, 0);
    if (row == pair.a.size) return Closest{edits, row};
  }
  return {};
}

// The furthest row of each diagonal, for one number of edits after another (Landau and Vishkin, 1989).
std::optional<Closest> Edits::closest(const Pair& pair, Band band, Index most,
                                      std::vector<Index>& scratch) const {
  if (mode == Mode::Ungapped) return without_gaps(pair, most);
  constexpr Index kUnreached = std::numeric_limits<Index>::min() / 2;
  const Index n = pair.a.size;
  const Index m = pair.b.size;
  band = {std::max(band.lowest, -n), std::min(band.highest, m)};
  if (band.lowest > band.highest) return {};
  scratch.assign(band.highest - band.lowest + 3, kUnreached);
  const auto furthest = [&](Index diagonal) -> Index& { return scratch[diagonal - band.lowest + 1]; };

  for (Index edits = 0; edits <= most; ++edits) {
    Index lowest = std::max(band.lowest, -edits);
    Index highest = mode == Mode::Fitting ? band.highest : std::min(band.highest, edits);
    if (mode == Mode::Global) {
      lowest = std::max(lowest, m - n - (most - edits));
      highest = std::min(highest, m - n + (most - edits));
    }
    if (lowest > highest) continue;
    Index before = furthest(lowest - 1);
    for (Index diagonal = lowest; diagonal <= highest; ++diagonal) {
      Index row = 0;
      if (edits > 0) row = std::max(before, std::max(furthest(diagonal), furthest(diagonal + 1)) + 1);
      before = furthest(diagonal);
      if (row < 0) continue;
      row = slide(pair, std::min(row, std::min(n, m - diagonal)), diagonal);
      if (row == n && (mode != Mode::Global || diagonal == m - n)) return Closest{edits, n + diagonal};
      furthest(diagonal) = row;
    }
  }
  return {};
}

}  // namespace aln::sieve
