#include "multiple/group.hpp"

#include <numeric>

namespace aln::multiple {
namespace {

using Columns = std::vector<std::int32_t>;

Member moved(Member member, const Columns& new_columns) {
  for (std::int32_t& column : member.columns) column = new_columns[column];
  return member;
}

// Gives the columns of two groups their places in the joint one, from left to right.
struct Layout {
  Columns a, b;
  std::int32_t width = 0;

  // Nothing says how the columns before a match belong together. They share as many columns as they can, next
  // to the match before them, or next to this one if it is the first.
  void advance_to(Index a_end, Index b_end, bool is_first) {
    const Index a_count = a_end - a.size(), b_count = b_end - b.size(), count = std::max(a_count, b_count);
    for (Index k = 0; k < a_count; ++k) a.push_back(width + k + (is_first ? count - a_count : 0));
    for (Index k = 0; k < b_count; ++k) b.push_back(width + k + (is_first ? count - b_count : 0));
    width += count;
  }

  void add_match() { a.push_back(width), b.push_back(width++); }
};

}  // namespace

Group Group::alone(std::int32_t sequence, std::int32_t length) {
  Columns columns(length);
  std::iota(columns.begin(), columns.end(), 0);
  return {{{sequence, std::move(columns)}}, length};
}

Group Group::part(const std::vector<bool>& chosen) const {
  Columns used_before(width + 1);
  for (const Member& member : members)
    if (chosen.at(member.sequence))
      for (std::int32_t column : member.columns) used_before[column + 1] = 1;
  std::partial_sum(used_before.begin(), used_before.end(), used_before.begin());
  Group part{{}, used_before.back()};
  for (const Member& member : members)
    if (chosen[member.sequence]) part.members.push_back(moved(member, used_before));
  return part;
}

std::string Group::row(Index member, const std::string& letters) const {
  std::string row(width, '-');
  const Columns& columns = members.at(member).columns;
  for (std::size_t k = 0; k < columns.size(); ++k) row[columns[k]] = letters.at(k);
  return row;
}

Group join(const Group& a, const Group& b, const Matches& chain) {
  Layout layout;
  for (const Match& match : chain) {
    layout.advance_to(match.a, match.b, layout.width == 0);
    layout.add_match();
  }
  layout.advance_to(a.width, b.width, false);
  Group joint{{}, layout.width};
  for (const Member& member : a.members) joint.members.push_back(moved(member, layout.a));
  for (const Member& member : b.members) joint.members.push_back(moved(member, layout.b));
  return joint;
}

}  // namespace aln::multiple
