// What the whole family says about how two groups fit together.
//
// Letters of x and y belong together if both match the same letter of a witness z, which may be x or y itself
// (Do, Mahabhashyam, Brudno and Batzoglou 2005). Summed over the members of two groups, that factors:
//
//   weight(a,b) = sum over z, and over its letters k, of say(z) * A_z(k,a) * B_z(k,b)
//
// where A_z(k,a) is the weighted mean probability that k matches a member's letter in column a. So a join
// costs witnesses * members, not witnesses * pairs of members.
#pragma once

#include "multiple/library.hpp"

namespace aln::multiple {

// Sorted by `a`. `weights` and `says` are by sequence; one whose say is 0 is no witness.
Matches consistent_matches(const Library& library, const Group& a, const Group& b,
                           const std::vector<float>& weights, const std::vector<float>& says, float faint);

}  // namespace aln::multiple
