#include "multiple/library.hpp"

#include <numeric>
#include <optional>
#include <stdexcept>

#include "multiple/chain.hpp"
#include "multiple/parallel.hpp"
#include "multiple/posterior.hpp"

namespace aln::multiple {
namespace {

struct OrderedPair {
  Index shorter, longer;
};

// The largest come first, and those that share their longer sequence stand together.
std::vector<OrderedPair> all_pairs(const Family& family) {
  std::vector<Index> order(family.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Index x, Index y) { return family.length(x) > family.length(y); });
  std::vector<OrderedPair> pairs;
  for (Index x = 0; x < family.size(); ++x)
    for (Index y = x + 1; y < family.size(); ++y) pairs.push_back({order[y], order[x]});
  return pairs;
}

}  // namespace

Library::Library(const Family& family, float least)
    : family(family), distances(family.size()), matches_(family.size() * family.size()) {
  const std::vector<OrderedPair> pairs = all_pairs(family);
  if (pairs.empty()) return;
  if (family.length(pairs[0].longer) > Entry::kPositions)
    throw std::length_error("a sequence is too long for a library");
  std::vector<Profile> profiles;
  for (const Codes& sequence : family.sequences) profiles.push_back(profile_of(sequence, family.model));

  // A quarter of the memory is for the threads' tables, and the rest for what they find.
  const Index for_tables = family.memory / 4;
  const Index each_needs =
      Posterior::least_memory(family.length(pairs[0].shorter), family.length(pairs[0].longer));
  const Index threads = std::clamp<Index>(for_tables / (each_needs + 1), 1, family.threads);
  std::atomic<Index> room{family.memory - for_tables};
  in_parallel(pairs.size(), threads, [&] {
    return [&, posterior = Posterior(family.model, family.kernels, for_tables / threads),
            striped = std::optional<StripedProfile>(), striped_for = Index(-1)](Index task) mutable {
      const auto [shorter, longer] = pairs[task];
      Progress progress(family.monitor, kWorkPerStep);
      if (std::exchange(striped_for, longer) != longer) striped.emplace(profiles[longer], family.model);
      if ((room -= add(shorter, longer, posterior.matches(profiles[shorter], *striped, least, progress))) < 0)
        throw OverBudget();
    };
  });
}

// Gives the bytes that this took.
Index Library::add(Index shorter, Index longer, const Matches& matches) {
  double expected = 0;
  for (const Match& match : heaviest_chain(matches)) expected += match.weight;
  distances(shorter, longer) = 1 - expected / std::max<Index>(1, family.length(shorter));
  Lists<Entry>&there = matches_[shorter * family.size() + longer],
  &back = matches_[longer * family.size() + shorter];
  there = Lists<Entry>(family.length(shorter), [&](auto put) {
    for (const Match& match : matches) put(match.a, Entry(match.b, match.weight));
  });
  back = Lists<Entry>(family.length(longer), [&](auto put) {
    for (const Match& match : matches) put(match.b, Entry(match.a, match.weight));
  });
  return there.bytes() + back.bytes();
}

}  // namespace aln::multiple
