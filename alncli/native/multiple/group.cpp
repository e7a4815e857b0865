#include "multiple/group.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

namespace aln::multiple {
namespace {

using Columns = std::vector<std::int32_t>;

constexpr Index kNoCandidate = -1;

struct Chain {
  double weight = 0;
  Index last = kNoCandidate;  // the candidate that ends it
};

// The chains found so far, by the position in B at which they end: a Fenwick (1994) tree of maxima.
// Node k holds the heaviest chain that ends in the positions from k - lowest_bit(k) up to k.
class ChainsByEnd {
 public:
  explicit ChainsByEnd(Index positions) : nodes_(positions + 1) {}

  Chain heaviest_before(Index position) const {
    Chain heaviest;
    for (Index node = position; node > 0; node -= lowest_bit(node)) {
      if (nodes_[node].weight > heaviest.weight) {
        heaviest = nodes_[node];
      }
    }
    return heaviest;
  }

  void add(Index position, Chain chain) {
    for (Index node = position + 1; node < Index(nodes_.size()); node += lowest_bit(node)) {
      // Each node on the way covers the one before it, so none can improve once one does not.
      const bool improves = chain.weight > nodes_[node].weight;
      if (!improves) break;
      nodes_[node] = chain;
    }
  }

 private:
  static Index lowest_bit(Index node) { return node & -node; }

  std::vector<Chain> nodes_;
};

Member with_new_columns(Member member, const Columns& new_columns) {
  for (std::int32_t& column : member.columns) {
    column = new_columns[column];
  }
  return member;
}

enum class Flush { Left, Right };

// Gives the columns of two groups their places in the joint group, from left to right.
struct Layout {
  Columns a;
  Columns b;
  std::int32_t width = 0;

  // Places the unmatched columns up to `a_end` and `b_end`. Nothing says how they belong together, so they
  // share as many columns as they can.
  void add_unmatched(Index a_end, Index b_end, Flush flush) {
    const Index a_count = a_end - a.size();
    const Index b_count = b_end - b.size();
    assert(a_count >= 0 && b_count >= 0);
    const Index end = width + std::max(a_count, b_count);
    append_run(a, flush == Flush::Left ? width : end - a_count, a_count);
    append_run(b, flush == Flush::Left ? width : end - b_count, b_count);
    width = end;
  }

  void add_match() {
    a.push_back(width);
    b.push_back(width);
    ++width;
  }

  static void append_run(Columns& columns, Index first, Index count) {
    for (Index column = first; column < first + count; ++column) {
      columns.push_back(column);
    }
  }
};

}  // namespace

Group Group::alone(std::int32_t sequence, std::int32_t length) {
  Member member{sequence, Columns(length)};
  std::iota(member.columns.begin(), member.columns.end(), 0);
  return {{std::move(member)}, length};
}

Group Group::part(const std::vector<bool>& is_kept) const {
  // A column's new number is the count of the columns before it that are still in use.
  Columns used_before(width + 1);
  for (const Member& member : members) {
    if (!is_kept.at(member.sequence)) continue;
    for (std::int32_t column : member.columns) {
      used_before[column + 1] = 1;
    }
  }
  std::partial_sum(used_before.begin(), used_before.end(), used_before.begin());

  Group part{{}, used_before.back()};
  for (const Member& member : members) {
    if (is_kept[member.sequence]) {
      part.members.push_back(with_new_columns(member, used_before));
    }
  }
  return part;
}

std::string Group::row(Index member, const std::string& letters) const {
  std::string row(width, '-');
  const Columns& columns = members.at(member).columns;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    row[columns[k]] = letters.at(k);
  }
  return row;
}

// The heaviest increasing subsequence (Jacobson and Vo 1992): the best chain that ends in a match is that
// match, after the best chain that ends before it in both A and B.
Matches heaviest_chain(const Matches& candidates) {
  assert(std::is_sorted(candidates.begin(), candidates.end(), is_earlier_in_a));
  const Index size = candidates.size();
  Index positions = 0;
  for (const Match& match : candidates) {
    positions = std::max<Index>(positions, match.b + 1);
  }

  ChainsByEnd chains(positions);
  std::vector<Chain> before(size);
  Index end = 0;
  while (end < size) {
    // Candidates that share their `a` cannot follow each other, so all look back before any is added.
    const Index first = end;
    while (end < size && candidates[end].a == candidates[first].a) {
      before[end] = chains.heaviest_before(candidates[end].b);
      ++end;
    }
    for (Index k = first; k < end; ++k) {
      chains.add(candidates[k].b, {before[k].weight + candidates[k].weight, k});
    }
  }

  Matches chain;
  for (Index k = chains.heaviest_before(positions).last; k != kNoCandidate; k = before[k].last) {
    chain.push_back(candidates[k]);
  }
  std::reverse(chain.begin(), chain.end());
  return chain;
}

Group join(const Group& a, const Group& b, const Matches& chain) {
  // Unmatched columns lie next to the match before them; those before the first match lie next to that.
  Layout layout;
  Flush flush = Flush::Right;
  for (const Match& match : chain) {
    layout.add_unmatched(match.a, match.b, flush);
    layout.add_match();
    flush = Flush::Left;
  }
  layout.add_unmatched(a.width, b.width, Flush::Left);

  Group joint{{}, layout.width};
  for (const Member& member : a.members) {
    joint.members.push_back(with_new_columns(member, layout.a));
  }
  for (const Member& member : b.members) {
    joint.members.push_back(with_new_columns(member, layout.b));
  }
  return joint;
}

}  // namespace aln::multiple
