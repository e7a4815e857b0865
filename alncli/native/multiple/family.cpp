#include "multiple/family.hpp"

#include "multiple/posterior.hpp"

namespace aln::multiple {

Matches profile_matches(const Family& family, const Group& a, const Group& b,
                        const std::vector<float>& weights, float least, Index memory) {
  if (a.width > b.width) {
    Matches matches = profile_matches(family, b, a, weights, least, memory);
    for (Match& match : matches) std::swap(match.a, match.b);
    std::stable_sort(matches.begin(), matches.end(),
                     [](const Match& x, const Match& y) { return x.a < y.a; });
    return matches;
  }
  Progress progress(family.monitor, kWorkPerStep);
  const Profile rows = profile_of(a, family.sequences, weights, family.model);
  const StripedProfile columns(profile_of(b, family.sequences, weights, family.model), family.model);
  return Posterior(family.model, family.kernels, memory).matches(rows, columns, least, progress);
}

}  // namespace aln::multiple
