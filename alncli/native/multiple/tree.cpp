#include "multiple/tree.hpp"

#include <cmath>
#include <numeric>

#include "multiple/parallel.hpp"

namespace aln::multiple {
namespace {

constexpr double kShareOfFarther = 0.25;

using Words = std::vector<std::uint32_t>;

// The distinct words of a sequence, as numbers below `possible`.
Words words_of(const Codes& sequence, const Codes& classes, Index base, int length, Index possible) {
  Words words;
  Index word = 0, seen = 0;
  for (std::uint8_t letter : sequence) {
    word = (word * base + classes.at(letter)) % possible;
    if (++seen >= length) words.push_back(word);
  }
  std::sort(words.begin(), words.end());
  words.erase(std::unique(words.begin(), words.end()), words.end());
  return words;
}

float word_distance(double shared, double fewer, double more, double possible) {
  if (fewer == 0 || more == possible) return 1;
  const double by_chance = more / possible;
  return 1 - std::max(0.0, (shared / fewer - by_chance) / (1 - by_chance));
}

// Follows nearest neighbours until two are each other's, which takes quadratic time in all (Murtagh 1983).
class Clustering {
 public:
  explicit Clustering(Distances& distances) : distances_(distances), open_(distances.size()) {
    std::iota(open_.begin(), open_.end(), 0);
    nodes_ = open_;
  }

  std::vector<Merge> run(const Monitor& monitor) {
    std::vector<Index> trail;
    while (open_.size() > 1) {
      monitor.check();
      if (trail.empty()) trail.push_back(open_.front());
      const Index last = trail.back(), previous = trail.size() > 1 ? trail[trail.size() - 2] : -1;
      if (const Index next = nearest(last, previous); next != previous) {
        trail.push_back(next);
      } else {
        trail.resize(trail.size() - 2);
        merge(std::min(last, previous), std::max(last, previous));
      }
    }
    return merges_;
  }

 private:
  // A tie goes to `preferred`, so that the trail cannot run in a circle.
  Index nearest(Index x, Index preferred) {
    Index best = preferred;
    float least = preferred < 0 ? INFINITY : distances_(x, preferred);
    for (Index y : open_)
      if (y != x && distances_(x, y) < least) best = y, least = distances_(x, y);
    return best;
  }

  void merge(Index kept, Index closed) {
    merges_.emplace_back(nodes_[kept], nodes_[closed], distances_(kept, closed));
    open_.erase(std::find(open_.begin(), open_.end(), closed));
    for (Index y : open_) {
      if (y == kept) continue;
      const auto [near, far] =
          std::pair<double, double>(std::minmax(distances_(kept, y), distances_(closed, y)));
      distances_(kept, y) = near + kShareOfFarther * (far - near);
    }
    nodes_[kept] = distances_.size() + merges_.size() - 1;
  }

  Distances& distances_;
  std::vector<Index> open_, nodes_;  // a cluster goes by its first sequence
  std::vector<Merge> merges_;
};

}  // namespace

Distances word_distances(const Family& family, const Codes& classes, int length) {
  const Index size = family.size(), base = *std::max_element(classes.begin(), classes.end()) + 1;
  if (size * (size - 1) / 2 * Index(sizeof(float)) > family.memory) throw OverBudget();
  const Index possible = std::llround(std::pow(base, length));
  std::vector<Words> words;
  for (const Codes& sequence : family.sequences)
    family.monitor.check(), words.push_back(words_of(sequence, classes, base, length, possible));
  Distances distances(size);
  in_parallel(size, family.threads, [&] {
    return [&, is_present = Codes(possible)](Index x) mutable {
      const Progress progress(family.monitor, x * kWorkPerStep);
      for (std::uint32_t word : words[x]) is_present[word] = 1;
      for (Index y = 0; y < x; ++y) {
        progress.check();
        Index shared = 0;
        for (std::uint32_t word : words[y]) shared += is_present[word];
        const Index own = words[x].size(), other = words[y].size();
        distances(x, y) = word_distance(shared, std::min(own, other), std::max(own, other), possible);
      }
      for (std::uint32_t word : words[x]) is_present[word] = 0;
    };
  });
  return distances;
}

std::vector<Merge> cluster(Distances& distances, const Monitor& monitor) {
  return Clustering(distances).run(monitor);
}

}  // namespace aln::multiple
