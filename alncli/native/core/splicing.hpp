// What introns cost (docs/spliced.md). An intron is a run of letters of B alone, of some least length. It
// pays for the letters around each of its two ends, and nothing for its length.
#pragma once

#include <array>
#include <vector>

#include "core/gaps.hpp"

namespace aln {

// Of one end of an intron. Positions count from that end: 0 is the letter after it, and -1 the one before.
// The bases have the codes 0 to 3.
struct SpliceSite {
  static constexpr int kBases = 4;

  // The two letters of the intron at this end, and their cost by 4 * first + second.
  Index core_position;
  std::array<Score, kBases * kBases> core;
  // What each base adds, from `first_position` on. Any other letter, or none, adds the most that a base does.
  Index first_position;
  std::vector<std::array<Score, kBases>> context;
  // No site costs more.
  Score ceiling;
};

struct SpliceSites {
  SpliceSite start;
  SpliceSite end;
};

struct Splicing {
  // The kernel keeps the latest 32 columns in which an intron could start.
  static constexpr Index kLongestMinimum = 32;

  // For a gene on the forward strand of B, and on the reverse.
  SpliceSites forward;
  SpliceSites reverse;
  Index shortest_intron;
  // For pairing A's first letter, and again for its last.
  Score end_bonus;
};

}  // namespace aln
