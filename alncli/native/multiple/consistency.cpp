#include "multiple/consistency.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <stdexcept>

#include "multiple/parallel.hpp"
#include "multiple/posterior.hpp"

namespace aln::multiple {
namespace {

constexpr Index kColumnsPerTask = 128;
// Starting a thread takes as long as looking up the matches of this many letters.
constexpr Index kLookUpsPerThread = 20'000;

struct SequencePair {
  Index shorter;
  Index longer;
};

// The largest come first, and those that share their longer sequence stand together.
std::vector<SequencePair> all_pairs(const Family& family) {
  std::vector<Index> longest_first(family.size());
  std::iota(longest_first.begin(), longest_first.end(), 0);
  std::stable_sort(longest_first.begin(), longest_first.end(),
                   [&](Index x, Index y) { return family.length(x) > family.length(y); });
  std::vector<SequencePair> pairs;
  for (Index x = 0; x < family.size(); ++x) {
    for (Index y = x + 1; y < family.size(); ++y) {
      pairs.push_back({longest_first[y], longest_first[x]});
    }
  }
  return pairs;
}

// One thread's means to align pairs. It stripes the longer sequence only when that changes.
class PairAligner {
 public:
  PairAligner(const Family& family, const std::vector<Profile>& profiles, Index memory)
      : family_(family), profiles_(profiles), posterior_(family.model, family.kernels, memory) {}

  Matches matches(SequencePair pair, float min_probability) {
    Progress progress(family_.monitor, kWorkPerStep);
    if (!striped_ || striped_sequence_ != pair.longer) {
      striped_.emplace(profiles_[pair.longer], family_.model);
      striped_sequence_ = pair.longer;
    }
    return posterior_.matches(profiles_[pair.shorter], *striped_, min_probability, progress);
  }

 private:
  const Family& family_;
  const std::vector<Profile>& profiles_;
  Posterior posterior_;
  std::optional<StripedProfile> striped_;
  Index striped_sequence_ = 0;
};

// Sums by column, of which few are above 0: the sparse accumulator of a sparse matrix product (Gustavson
// 1978). It lists the columns in use, so that reading and clearing it takes no time for the others.
class SparseSums {
 public:
  explicit SparseSums(Index columns) : sums_(columns), used_(columns + 1) {}

  // `for_each_term(add)` must call `add(column, weight)` for every term, with weights above 0.
  template <class ForEachTerm>
  void add_all(ForEachTerm for_each_term) {
    float* const sums = sums_.data();
    std::int32_t* used_end = used_.data() + used_count_;
    for_each_term([&](std::int32_t column, float weight) {
      assert(weight > 0);
      // A branch here could not be predicted, so the column is always written, and only kept if it is new.
      *used_end = column;
      const bool is_new = sums[column] == 0;
      used_end += is_new ? 1 : 0;
      sums[column] += weight;
    });
    used_count_ = used_end - used_.data();
  }

  // Calls `take(column, sum)` for the sums that reach `min_share` of the largest, and sets all back to 0.
  template <class Take>
  void drain(float min_share, Take take) {
    float largest = 0;
    for (Index k = 0; k < used_count_; ++k) {
      largest = std::max(largest, sums_[used_[k]]);
    }
    for (Index k = 0; k < used_count_; ++k) {
      const std::int32_t column = used_[k];
      const float sum = sums_[column];
      sums_[column] = 0;
      if (sum >= min_share * largest) {
        take(column, sum);
      }
    }
    used_count_ = 0;
  }

 private:
  std::vector<float> sums_;
  std::vector<std::int32_t> used_;
  Index used_count_ = 0;
};

// A_z of the header's formula: for each letter of the intermediate z, the group's columns that it matches.
Lists<Weighted> columns_by_letter(const Library& library, Index z, const Group& group,
                                  const std::vector<float>& weights, float min_share) {
  Lists<Weighted> result;
  SparseSums sums(group.width);
  for (Index letter = 0; letter < library.family.length(z); ++letter) {
    sums.add_all([&](auto add) {
      for (const Member& member : group.members) {
        const float weight = weights[member.sequence];
        const std::int32_t* columns = member.columns.data();
        if (member.sequence == z) {
          add(columns[letter], weight);
          continue;
        }
        for (const Library::Entry entry : library.matches(z, member.sequence)[letter]) {
          add(columns[entry.position()], weight * entry.probability());
        }
      }
    });
    sums.drain(min_share, [&](std::int32_t column, float weight) { result.add({column, weight}); });
    result.end_list();
  }
  return result;
}

// The transpose of a sparse matrix with this many columns, times `factor`.
Lists<Weighted> transposed(const Lists<Weighted>& matrix, Index columns, float factor) {
  return Lists<Weighted>(columns, [&](auto put) {
    for (std::int32_t row = 0; row < matrix.size(); ++row) {
      for (const Weighted entry : matrix[row]) {
        put(entry.index, Weighted{row, factor * entry.weight});
      }
    }
  });
}

// The way from A to B through one intermediate.
struct Bridge {
  Lists<Weighted> letters_by_a_column;
  Lists<Weighted> b_columns_by_letter;
};

void add_matches_of_column(std::int32_t a_column, const std::vector<Bridge>& bridges, float min_share,
                           SparseSums& sums, Matches& matches) {
  sums.add_all([&](auto add) {
    for (const Bridge& bridge : bridges) {
      for (const Weighted letter : bridge.letters_by_a_column[a_column]) {
        for (const Weighted b_column : bridge.b_columns_by_letter[letter.index]) {
          add(b_column.index, letter.weight * b_column.weight);
        }
      }
    }
  });
  sums.drain(min_share,
             [&](std::int32_t b_column, float weight) { matches.push_back({a_column, b_column, weight}); });
}

}  // namespace

Library::Library(const Family& family, float min_probability)
    : family(family), distances(family.size()), matches_(family.size() * family.size()) {
  const std::vector<SequencePair> pairs = all_pairs(family);
  if (pairs.empty()) return;
  const SequencePair largest = pairs.front();
  if (family.length(largest.longer) > Entry::kPositions) {
    throw std::length_error("a sequence is too long for a library");
  }
  std::vector<Profile> profiles;
  for (const Codes& sequence : family.sequences) {
    profiles.push_back(profile_of(sequence, family.model));
  }

  // A quarter of the memory is for the threads' tables, and the rest for the matches that they find.
  const Index table_memory = family.memory / 4;
  const Index one_table =
      Posterior::min_memory(family.length(largest.shorter), family.length(largest.longer));
  const Index threads = std::clamp<Index>(table_memory / (one_table + 1), 1, family.threads);
  std::atomic<Index> memory_left{family.memory - table_memory};

  in_parallel(pairs.size(), threads, [&] {
    return [&, aligner = PairAligner(family, profiles, table_memory / threads)](Index task) mutable {
      const SequencePair pair = pairs[task];
      memory_left -= add_pair(pair.shorter, pair.longer, aligner.matches(pair, min_probability));
      if (memory_left < 0) throw OverBudget();
    };
  });
}

Index Library::add_pair(Index shorter, Index longer, const Matches& matches) {
  double expected_correct = 0;
  for (const Match& match : heaviest_chain(matches)) {
    expected_correct += match.weight;
  }
  distances(shorter, longer) = 1 - expected_correct / std::max<Index>(1, family.length(shorter));

  Lists<Entry>& from_shorter = matches_[slot(shorter, longer)];
  from_shorter = Lists<Entry>(family.length(shorter), [&](auto put) {
    for (const Match& match : matches) {
      put(match.a, Entry(match.b, match.weight));
    }
  });
  Lists<Entry>& from_longer = matches_[slot(longer, shorter)];
  from_longer = Lists<Entry>(family.length(longer), [&](auto put) {
    for (const Match& match : matches) {
      put(match.b, Entry(match.a, match.weight));
    }
  });
  return from_shorter.bytes() + from_longer.bytes();
}

Matches consistent_matches(const Library& library, const Group& a, const Group& b,
                           const std::vector<float>& weights, const std::vector<float>& intermediate_weights,
                           float min_share) {
  const Family& family = library.family;
  assert(Index(weights.size()) == family.size());
  const Progress progress(family.monitor, kWorkPerStep);

  std::vector<Index> intermediates;
  Index letters = 0;
  for (Index z = 0; z < family.size(); ++z) {
    if (intermediate_weights.at(z) > 0) {
      intermediates.push_back(z);
      letters += family.length(z);
    }
  }
  const Index look_ups = letters * (a.members.size() + b.members.size());
  const Index threads = std::min(family.threads, 1 + look_ups / kLookUpsPerThread);

  std::vector<Bridge> bridges(intermediates.size());
  in_parallel(intermediates.size(), threads, [&] {
    return [&](Index task) {
      progress.check();
      const Index z = intermediates[task];
      bridges[task].letters_by_a_column =
          transposed(columns_by_letter(library, z, a, weights, min_share), a.width, intermediate_weights[z]);
      bridges[task].b_columns_by_letter = columns_by_letter(library, z, b, weights, min_share);
    };
  });

  std::vector<Matches> parts((a.width + kColumnsPerTask - 1) / kColumnsPerTask);
  in_parallel(parts.size(), threads, [&] {
    return [&, sums = SparseSums(b.width)](Index task) mutable {
      progress.check();
      const Index first = task * kColumnsPerTask;
      const Index end = std::min<Index>(a.width, first + kColumnsPerTask);
      for (Index column = first; column < end; ++column) {
        add_matches_of_column(column, bridges, min_share, sums, parts[task]);
      }
    };
  });

  Matches matches;
  for (const Matches& part : parts) {
    matches.insert(matches.end(), part.begin(), part.end());
  }
  return matches;
}

}  // namespace aln::multiple
