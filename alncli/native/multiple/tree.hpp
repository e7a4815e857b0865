// Distances between all sequences, and the tree that they suggest.
#pragma once

#include <tuple>

#include "multiple/family.hpp"

namespace aln::multiple {

class Distances {
 public:
  explicit Distances(Index size) : size_(size), values_(size * (size - 1) / 2) {}

  float& operator()(Index x, Index y) {
    return x > y ? values_[x * (x - 1) / 2 + y] : values_[y * (y - 1) / 2 + x];
  }
  Index size() const { return size_; }

 private:
  Index size_;
  std::vector<float> values_;
};

// One minus the share of the shorter sequence's words that the longer has too, beyond what chance gives.
// Letters are first replaced by their `classes`; a word is `length` of these.
Distances word_distances(const Family& family, const Codes& classes, int length);

// Two nodes and their distance. Sequences are nodes 0 to n - 1, and the k-th merge makes node n + k.
using Merge = std::tuple<Index, Index, float>;

// Merges clusters that are each other's nearest, which uses the distances up. A new cluster lies a
// quarter of the way from its nearer half to its farther one, since one close relative is enough to guide a
// join.
std::vector<Merge> cluster(Distances& distances, const Monitor& monitor);

}  // namespace aln::multiple
