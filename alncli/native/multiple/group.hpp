// Sequences that have been aligned with each other.
#pragma once

#include <string>

#include "multiple/model.hpp"

namespace aln::multiple {

struct Member {
  std::int32_t sequence;
  std::vector<std::int32_t> columns;  // of each letter
};

struct Group {
  std::vector<Member> members;
  std::int32_t width = 0;

  static Group alone(std::int32_t sequence, std::int32_t length);

  // The members that are `chosen`, by sequence, without the columns that they leave empty.
  Group part(const std::vector<bool>& chosen) const;

  // A member's letters, with its gaps.
  std::string row(Index member, const std::string& letters) const;
};

// Both groups as one, in which the columns of each match in `chain` have become one column.
Group join(const Group& a, const Group& b, const Matches& chain);

}  // namespace aln::multiple
