// What the sieve counts as an edit, and the exact count for a pair that has passed its filters.
#pragma once

#include <array>
#include <optional>

#include "core/problem.hpp"

namespace aln::sieve {

// One view of a query.
struct Pattern {
  Letters letters;
  std::int32_t query;
  std::int32_t view;
  std::int32_t most_edits;
};

// The diagonals j - i from `lowest` to `highest`.
struct Band {
  Index lowest;
  Index highest;
};

struct Closest {
  Index edits;
  Index end;  // the first column of B in which an alignment with so few ends
};

// An edit is a letter of a gap, or a pair of letters that are not partners.
class Edits {
 public:
  // `partners` lists, for each letter of A, its partners in B. If it is empty, equal letters are partners.
  // The index of pieces tells letters apart by their class, which is the lowest `class_bits` of their code.
  Edits(Mode mode, std::vector<std::vector<Code>> partners, int class_bits);

  template <class Visit>
  void for_partners(Code a, Visit visit) const {
    if (partners_.empty()) return visit(a);
    for (const Code b : partners_[a]) visit(b);
  }

  bool is_plain(const Letters& letters) const { return partners_.empty() || letters.bound <= plain_; }
  // A letter of B is wild, like N, if it is the partner of an earlier letter. The index cannot read it.
  bool has_wild_letter(const Letters& b) const;
  // A bit for the class of each of this letter's partners that is not wild.
  unsigned classes_of(Code a) const { return partners_.empty() ? 1u << class_of(a) : classes_[a]; }
  Code class_of(Code letter) const { return letter & ((1u << class_bits) - 1); }

  // The closest alignment that keeps to the band, if it has no more than `most` edits.
  std::optional<Closest> closest(const Pair& pair, Band band, Index most, std::vector<Index>& scratch) const;

  const Mode mode;
  const int class_bits;

 private:
  bool are_partners(Code a, Code b) const {
    return partners_.empty() ? a == b : are_partners_[a * partners_.size() + b] != 0;
  }
  Index slide(const Pair& pair, Index row, Index diagonal) const;
  std::optional<Closest> without_gaps(const Pair& pair, Index most) const;

  std::vector<std::vector<Code>> partners_;
  std::vector<std::uint8_t> are_partners_;
  std::vector<unsigned> classes_;
  std::array<bool, kNarrowCodes> is_wild_{};
  Code first_wild_ = std::numeric_limits<Code>::max();
  // Among the codes below this, the partners are the equal letters.
  Code plain_ = kNarrowCodes;
};

}  // namespace aln::sieve
