#include "multiple/profile.hpp"

#include <cmath>

namespace aln::multiple {
namespace {

// The odds of opening a gap at a column that nearly all members skip.
constexpr float kGapAtEmptyColumn = 0.3f;

// `weights` holds those of each letter in the column, and `present` that of the members that have begun and
// not yet ended there. The emptier the column is, the less a match with it earns, and the less a gap costs.
void add_column(Profile& profile, const float* weights, float present, const Model& model) {
  float filled = 0, edge = 0;
  for (int letter = 0; letter < model.letters(); ++letter) {
    if (weights[letter] == 0) continue;
    const float share = weights[letter] / present;
    profile.letters.add({letter, share});
    filled += share;
    edge += share * model.edge[letter];
  }
  profile.letters.end_list();
  GapOdds& gap = profile.gaps.emplace_back();
  const float empty = 1 - filled, open = model.open[0] + model.open[1];
  gap.edge = std::sqrt(edge * edge / filled + kGapAtEmptyColumn * empty * empty / open);
  for (int kind = 0; kind < kGapKinds; ++kind) gap.extend[kind] = std::pow(model.extend[kind], filled);
}

}  // namespace

Profile profile_of(const Codes& sequence, const Model& model) {
  Profile profile;
  for (std::uint8_t letter : sequence) {
    profile.letters.add({letter, 1});
    profile.letters.end_list();
    profile.gaps.push_back({model.edge[letter], model.extend});
  }
  return profile;
}

Profile profile_of(const Group& group, const std::vector<Codes>& sequences, const std::vector<float>& weights,
                   const Model& model) {
  const Index letters = model.letters();
  std::vector<float> letter_weights(group.width * letters);
  std::vector<double> arriving(group.width + 1);
  for (const Member& member : group.members) {
    const Codes& codes = sequences.at(member.sequence);
    if (codes.empty()) continue;
    const float weight = weights.at(member.sequence);
    for (std::size_t k = 0; k < codes.size(); ++k)
      letter_weights[member.columns[k] * letters + codes[k]] += weight;
    arriving[member.columns.front()] += weight;
    arriving[member.columns.back() + 1] -= weight;
  }
  Profile profile;
  double present = 0;
  for (Index column = 0; column < group.width; ++column) {
    present += arriving[column];
    add_column(profile, &letter_weights[column * letters], present, model);
  }
  return profile;
}

}  // namespace aln::multiple
