#include "multiple/stripes.hpp"

namespace aln::multiple {

StripedProfile::StripedProfile(const Profile& profile, const Model& model)
    : columns(profile.size()),
      steps((columns + kStripes - 1) / kStripes),
      odds(model.letters() * steps),
      edge(steps) {
  // The columns that pad the last stripes keep odds of 0, so no alignment passes through them.
  extend.fill(edge);
  for (Index column = 0; column < columns; ++column) set_column(column, profile, model);
  prepare_sweep(kForward, model);
  prepare_sweep(kBackward, model);
}

void StripedProfile::set_column(Index column, const Profile& profile, const Model& model) {
  const Index step = column % steps, lane = column / steps;
  for (const Share& share : profile.letters[column]) {
    for (int letter = 0; letter < model.letters(); ++letter)
      odds[letter * steps + step].lanes[lane] += share.weight * model.odds[share.at][letter];
  }
  edge[step].lanes[lane] = profile.gaps[column].edge;
  for (int kind = 0; kind < kGapKinds; ++kind)
    extend[kind][step].lanes[lane] = profile.gaps[column].extend[kind];
}

void StripedProfile::prepare_sweep(Direction direction, const Model& model) {
  Sweep& sweep = sweeps[direction];
  sweep.begin.resize(steps);
  const Index first = direction == kForward ? 0 : columns - 1;
  for (Index column = 0; column < columns; ++column)
    sweep.begin[column % steps].lanes[column / steps] = column == first ? 1 : model.overhang;
  for (int kind = 0; kind < kGapKinds; ++kind) {
    sweep.closed[kind].resize(steps);
    for (int lane = 0; lane < kStripes; ++lane) {
      float gap = 1;
      for (Index k = 0; k < steps; ++k) {
        const Index step = direction == kForward ? k : steps - 1 - k;
        gap *= extend[kind][step].lanes[lane];
        sweep.closed[kind][step].lanes[lane] = gap * model.open[kind] * edge[step].lanes[lane];
      }
      sweep.through[kind].lanes[lane] = gap;
    }
  }
}

}  // namespace aln::multiple
