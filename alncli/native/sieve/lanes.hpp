// Patterns side by side, one to a vector lane and a bit to a letter, to be run over text after text.
//
// A lane that is too narrow holds the end of its pattern when fitting, and otherwise the start. That part is
// within k edits wherever the whole is.
#pragma once

#include "core/backend.hpp"
#include "sieve/pieces.hpp"

namespace aln::sieve {

// A lane that came within its limit. When fitting there is one for each block of columns in which it did.
struct Sighting {
  std::int32_t lane;
  std::int32_t edits;  // the fewest
  std::int32_t end;    // when fitting, the first column with so few
};

constexpr Index kBlockColumns = 32;
// A step of the recurrence waits for the one before, so a row of the table has two vectors to keep it busy.
constexpr Index kVectorsInRow = 2;

// The rows that lead the table of each two vectors. A row for each letter of B follows them.
enum Row { kHeldBits, kHeldCount, kLimit, kFirstLetter };

struct LaneTable {
  // A text's codes must be below `letters`. If that is 256, they stand for every code with that lowest byte.
  LaneTable(const Group& group, const Edits& edits, Index letters, int lane_bytes, const Backend& backend);

  void set_limit(Index lane, Index limit) { set(lane, kLimit, limit); }

  // `Global` only if every pattern is held whole; else `Prefix` stands in for it.
  Mode mode;
  int lane_bytes;
  Index lanes_in_row;
  Index rows;
  Buffer<std::uint8_t> bytes;

 private:
  std::uint8_t* at(Index lane, Index row);
  void set(Index lane, Index row, std::uint64_t value);
};

struct Kernels {
  // Runs the lanes from `first`, which starts a row, up to `end`. Returns the end of the sightings.
  Sighting* (*scan)(const LaneTable&, Index first, Index end, const std::uint8_t* text, Index length,
                    Sighting*);
};

}  // namespace aln::sieve
