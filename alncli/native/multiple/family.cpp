#include "multiple/family.hpp"

#include <algorithm>
#include <utility>

#include "multiple/posterior.hpp"

namespace aln::multiple {

Matches profile_matches(const Family& family, const Group& a, const Group& b,
                        const std::vector<float>& weights, float min_probability, Index memory) {
  // The narrower group must give the rows of the table.
  if (a.width > b.width) {
    Matches matches = profile_matches(family, b, a, weights, min_probability, memory);
    for (Match& match : matches) {
      std::swap(match.a, match.b);
    }
    std::stable_sort(matches.begin(), matches.end(), is_earlier_in_a);
    return matches;
  }
  Progress progress(family.monitor, kWorkPerStep);
  const Profile rows = profile_of(a, family.sequences, weights, family.model);
  const StripedProfile columns(profile_of(b, family.sequences, weights, family.model), family.model);
  return Posterior(family.model, family.kernels, memory).matches(rows, columns, min_probability, progress);
}

}  // namespace aln::multiple
