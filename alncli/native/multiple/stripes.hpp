// A profile laid out along the rows of the table, for the vector kernel.
//
// A row is cut into sixteen stripes, one to a lane, on every back end: narrower vectors take several turns.
// So every back end rounds the same sums in the same order.
#pragma once

#include "multiple/profile.hpp"

namespace aln::multiple {

constexpr int kStripes = 16;

// The same step of every stripe: columns step, steps + step, 2 * steps + step, ...
struct alignas(64) Step {
  float lanes[kStripes];
};

enum Direction { kForward, kBackward };

struct StripedProfile {
  // What differs between the two directions in which a row is swept.
  struct Sweep {
    std::vector<Step> begin;  // the odds of the overhang before each column
    // What a gap that enters a stripe with odds of 1 adds to each cell if it ends there, and what leaves.
    std::array<std::vector<Step>, kGapKinds> closed;
    std::array<Step, kGapKinds> through;
  };

  StripedProfile(const Profile& profile, const Model& model);

  const Step* odds_of(int letter) const { return &odds[letter * steps]; }

  Index columns, steps;
  std::vector<Step> odds, edge;
  std::array<std::vector<Step>, kGapKinds> extend;
  std::array<Sweep, 2> sweeps;

 private:
  void set_column(Index column, const Profile& profile, const Model& model);
  void prepare_sweep(Direction direction, const Model& model);
};

}  // namespace aln::multiple
