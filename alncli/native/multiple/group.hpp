// Groups of sequences that have been aligned with each other, and how two groups are joined.
#pragma once

#include <string>

#include "multiple/model.hpp"

namespace aln::multiple {

struct Member {
  std::int32_t sequence;
  std::vector<std::int32_t> columns;  // of each letter; strictly rising
};

// Every column holds a letter of some member.
struct Group {
  std::vector<Member> members;
  std::int32_t width = 0;

  static Group alone(std::int32_t sequence, std::int32_t length);

  // The members for which `is_kept[sequence]` holds, without the columns that they leave empty.
  Group part(const std::vector<bool>& is_kept) const;

  // A member's letters, with its gaps.
  std::string row(Index member, const std::string& letters) const;
};

// The matches, rising in both `a` and `b`, whose weights have the greatest sum. With posterior probabilities
// for weights, this is the alignment of maximum expected accuracy (Holmes and Durbin 1998).
// The candidates must be sorted by `a`.
Matches heaviest_chain(const Matches& candidates);

// Both groups as one, in which the two columns of each match in `chain` have become one column.
Group join(const Group& a, const Group& b, const Matches& chain);

}  // namespace aln::multiple
