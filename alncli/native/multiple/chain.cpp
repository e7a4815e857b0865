#include "multiple/chain.hpp"

namespace aln::multiple {
namespace {

struct Link {
  double weight = 0;
  Index last = -1;  // the candidate that ends the chain
};

// The heaviest chain so far that ends before a position of B: a Fenwick tree of maxima.
class BestBefore {
 public:
  explicit BestBefore(Index positions) : nodes_(positions + 1) {}

  Link operator[](Index position) const {
    Link best;
    for (Index node = position; node > 0; node &= node - 1)
      if (nodes_[node].weight > best.weight) best = nodes_[node];
    return best;
  }

  void offer(Index position, Link link) {
    // Each node on the way covers the one before it, so none can improve once one does not.
    for (Index node = position + 1; node < Index(nodes_.size()) && link.weight > nodes_[node].weight;
         node += node & -node)
      nodes_[node] = link;
  }

 private:
  std::vector<Link> nodes_;
};

}  // namespace

Matches heaviest_chain(const Matches& candidates) {
  Index positions = 0;
  for (const Match& match : candidates) positions = std::max<Index>(positions, match.b + 1);
  BestBefore best(positions);
  std::vector<Link> before(candidates.size());
  // Candidates that share their `a` cannot follow each other, so none is offered until all have looked.
  for (Index first = 0, end = 0, size = candidates.size(); first < size; first = end) {
    for (; end < size && candidates[end].a == candidates[first].a; ++end)
      before[end] = best[candidates[end].b];
    for (Index k = first; k < end; ++k)
      best.offer(candidates[k].b, {before[k].weight + candidates[k].weight, k});
  }
  Matches chain;
  for (Index k = best[positions].last; k >= 0; k = before[k].last) chain.push_back(candidates[k]);
  std::reverse(chain.begin(), chain.end());
  return chain;
}

}  // namespace aln::multiple
