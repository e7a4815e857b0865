#include "multiple/profile.hpp"

#include <cassert>
#include <cmath>

namespace aln::multiple {
namespace {

// The odds of opening a gap at a column that nearly all members skip.
constexpr float kGapAtEmptyColumn = 0.3f;

// `letter_weights` holds the weight of each letter in the column. `spanning` is that of the members that have
// begun and not yet ended there, so that a fragment's missing ends do not count as gaps.
//
// The emptier a column is, the less a match with it earns, and the less a gap costs. A gap of this column
// alone opens with the odds open * edge^2, which runs from the model's own, for a full column, towards
// kGapAtEmptyColumn.
void add_column(Profile& profile, const float* letter_weights, float spanning, const Model& model) {
  float filled = 0;
  float edge = 0;
  for (int letter = 0; letter < model.letters(); ++letter) {
    if (letter_weights[letter] == 0) continue;
    const float frequency = letter_weights[letter] / spanning;
    profile.letters.add({letter, frequency});
    filled += frequency;
    edge += frequency * model.edge[letter];
  }
  profile.letters.end_list();
  assert(filled > 0);

  const float empty = 1 - filled;
  const float open = model.open[kShortGap] + model.open[kLongGap];
  GapOdds& gap = profile.gaps.emplace_back();
  gap.edge = std::sqrt(edge * edge / filled + kGapAtEmptyColumn * empty * empty / open);
  for (int kind = 0; kind < kGapKinds; ++kind) {
    gap.extend[kind] = std::pow(model.extend[kind], filled);
  }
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
  std::vector<double> spanning_change(group.width + 1);
  for (const Member& member : group.members) {
    const Codes& codes = sequences.at(member.sequence);
    assert(codes.size() == member.columns.size());
    if (codes.empty()) continue;
    const float weight = weights.at(member.sequence);
    for (std::size_t k = 0; k < codes.size(); ++k) {
      letter_weights[member.columns[k] * letters + codes[k]] += weight;
    }
    spanning_change[member.columns.front()] += weight;
    spanning_change[member.columns.back() + 1] -= weight;
  }

  Profile profile;
  double spanning = 0;
  for (Index column = 0; column < group.width; ++column) {
    spanning += spanning_change[column];
    add_column(profile, &letter_weights[column * letters], spanning, model);
  }
  return profile;
}

StripedProfile::StripedProfile(const Profile& profile, const Model& model)
    : columns(profile.size()),
      steps((columns + kStripes - 1) / kStripes),
      odds(model.letters() * steps),
      edge(steps) {
  extend.fill(StripedRow(steps));
  for (Index column = 0; column < columns; ++column) {
    set_column(column, profile, model);
  }
  forward = directed(Direction::Forward, model);
  backward = directed(Direction::Backward, model);
}

void StripedProfile::set_column(Index column, const Profile& profile, const Model& model) {
  const Index step = column % steps;
  const Index lane = column / steps;
  for (const auto [own_letter, frequency] : profile.letters[column]) {
    for (int letter = 0; letter < model.letters(); ++letter) {
      odds[letter * steps + step].lanes[lane] += frequency * model.odds[own_letter][letter];
    }
  }
  edge[step].lanes[lane] = profile.gaps[column].edge;
  for (int kind = 0; kind < kGapKinds; ++kind) {
    extend[kind][step].lanes[lane] = profile.gaps[column].extend[kind];
  }
}

StripedProfile::Directed StripedProfile::directed(Direction direction, const Model& model) const {
  const bool is_forward = direction == Direction::Forward;
  Directed result;

  result.overhang.resize(steps);
  const Index first_column = is_forward ? 0 : columns - 1;
  for (Index column = 0; column < columns; ++column) {
    result.overhang[column % steps].lanes[column / steps] = column == first_column ? 1 : model.overhang;
  }

  for (int kind = 0; kind < kGapKinds; ++kind) {
    result.gap_ending[kind].resize(steps);
    for (int lane = 0; lane < kStripes; ++lane) {
      float gap = 1;
      for (Index k = 0; k < steps; ++k) {
        const Index step = is_forward ? k : steps - 1 - k;
        gap *= extend[kind][step].lanes[lane];
        result.gap_ending[kind][step].lanes[lane] = gap * model.open[kind] * edge[step].lanes[lane];
      }
      result.gap_passing[kind].lanes[lane] = gap;
    }
  }
  return result;
}

}  // namespace aln::multiple
