// A guess at where two long sequences are alike: exact matches that follow each other in both (as in
// minimap2: Li, 2018). It only orders the work and suggests a real alignment, so it never changes an answer.
#pragma once

#include "core/monitor.hpp"

namespace aln {

// `length` equal letters, after the first i of A and the first j of B.
struct Anchor {
  Index i;
  Index j;
  Index length;
};

struct Chain {
  std::vector<Anchor> anchors;  // in order, and none overlaps the next
  Index weight = 0;             // their letters, less some for each change of diagonal
};

// Whether a chain costs little beside the pair's table.
bool is_worth_chaining(const Pair& pair);

// The heaviest chain that is found, or none if chance could account for it.
Chain find_chain(const Pair& pair, Index memory, const Monitor& monitor);

}  // namespace aln
