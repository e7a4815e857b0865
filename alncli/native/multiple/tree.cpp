#include "multiple/tree.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "multiple/parallel.hpp"

namespace aln::multiple {
namespace {

constexpr double kShareOfFarther = 0.25;
constexpr Index kNoCluster = -1;

using Words = std::vector<std::uint32_t>;

// Each word is a number of `word_length` digits in `base`, and so below `possible_words`.
Words distinct_words(const Codes& sequence, const Codes& classes, Index base, int word_length,
                     Index possible_words) {
  Words words;
  Index word = 0;
  Index letters_read = 0;
  for (std::uint8_t letter : sequence) {
    word = (word * base + classes.at(letter)) % possible_words;
    ++letters_read;
    if (letters_read >= word_length) {
      words.push_back(word);
    }
  }
  std::sort(words.begin(), words.end());
  words.erase(std::unique(words.begin(), words.end()), words.end());
  return words;
}

// `fewer` and `more` count the distinct words of the two sequences.
float word_distance(double shared, double fewer, double more, double possible_words) {
  assert(shared <= fewer && fewer <= more);
  if (fewer == 0 || more == possible_words) return 1;
  const double by_chance = more / possible_words;
  return 1 - std::max(0.0, (shared / fewer - by_chance) / (1 - by_chance));
}

// The nearest-neighbour chain algorithm (Murtagh 1983): follow nearest neighbours until two clusters are each
// other's, and merge those. It takes quadratic time in all. A cluster goes by its first sequence.
class Clustering {
 public:
  explicit Clustering(Distances& distances) : distances_(distances), clusters_(distances.size()) {
    std::iota(clusters_.begin(), clusters_.end(), 0);
    node_of_ = clusters_;
  }

  std::vector<Merge> run(const Monitor& monitor) {
    std::vector<Index> chain;
    while (clusters_.size() > 1) {
      monitor.check();
      if (chain.empty()) {
        chain.push_back(clusters_.front());
      }
      const Index last = chain.back();
      const Index previous = chain.size() > 1 ? chain[chain.size() - 2] : kNoCluster;
      const Index next = nearest(last, previous);
      if (next == previous) {
        chain.resize(chain.size() - 2);
        merge(std::min(last, previous), std::max(last, previous));
      } else {
        chain.push_back(next);
      }
    }
    return merges_;
  }

 private:
  // A tie goes to `preferred`, so that the chain cannot run in a circle.
  Index nearest(Index x, Index preferred) {
    Index best = preferred;
    float best_distance = preferred == kNoCluster ? INFINITY : distances_(x, preferred);
    for (Index y : clusters_) {
      if (y != x && distances_(x, y) < best_distance) {
        best = y;
        best_distance = distances_(x, y);
      }
    }
    assert(best != kNoCluster);
    return best;
  }

  void merge(Index kept, Index absorbed) {
    merges_.emplace_back(node_of_[kept], node_of_[absorbed], distances_(kept, absorbed));
    node_of_[kept] = distances_.size() + merges_.size() - 1;
    clusters_.erase(std::find(clusters_.begin(), clusters_.end(), absorbed));
    for (Index other : clusters_) {
      if (other == kept) continue;
      const float from_kept = distances_(kept, other);
      const float from_absorbed = distances_(absorbed, other);
      const double nearer = std::min(from_kept, from_absorbed);
      const double farther = std::max(from_kept, from_absorbed);
      distances_(kept, other) = nearer + kShareOfFarther * (farther - nearer);
    }
  }

  Distances& distances_;
  std::vector<Index> clusters_;  // those that have not been absorbed
  std::vector<Index> node_of_;   // by cluster
  std::vector<Merge> merges_;
};

}  // namespace

Distances word_distances(const Family& family, const Codes& classes, int word_length) {
  const Index size = family.size();
  if (Distances::pairs_among(size) * Index(sizeof(float)) > family.memory) throw OverBudget();
  const Index base = *std::max_element(classes.begin(), classes.end()) + 1;
  const Index possible_words = std::llround(std::pow(base, word_length));
  std::vector<Words> words;
  for (const Codes& sequence : family.sequences) {
    family.monitor.check();
    words.push_back(distinct_words(sequence, classes, base, word_length, possible_words));
  }

  // Task x compares sequence x with all before it. Between tasks, every count is 0.
  Distances distances(size);
  in_parallel(size, family.threads, [&] {
    return [&, count_in_x = std::vector<std::uint8_t>(possible_words)](Index x) mutable {
      const Progress progress(family.monitor, x * kWorkPerStep);
      for (std::uint32_t word : words[x]) {
        count_in_x[word] = 1;
      }
      for (Index y = 0; y < x; ++y) {
        progress.check();
        Index shared = 0;
        for (std::uint32_t word : words[y]) {
          shared += count_in_x[word];
        }
        const Index fewer = std::min(words[x].size(), words[y].size());
        const Index more = std::max(words[x].size(), words[y].size());
        distances(x, y) = word_distance(shared, fewer, more, possible_words);
      }
      for (std::uint32_t word : words[x]) {
        count_in_x[word] = 0;
      }
    };
  });
  return distances;
}

std::vector<Merge> cluster(Distances& distances, const Monitor& monitor) {
  return Clustering(distances).run(monitor);
}

}  // namespace aln::multiple
