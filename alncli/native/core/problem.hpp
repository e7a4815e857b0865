// What the kernels are asked: two strings of integer codes, a scoring and a mode.
// A runs down the table (row i follows its letter i), B along it (column j).
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

namespace aln {

using Score = std::int64_t;
using Index = std::int64_t;
using Code = std::uint32_t;

// Below every real score, with room to subtract from it.
constexpr Score kNoScore = std::numeric_limits<Score>::min() / 2;
// Codes below this are held in bytes; the values above it are left for padding.
constexpr Code kNarrowCodes = 254;

class Letters {
 public:
  Letters() = default;
  Letters(const std::uint8_t* codes, Index size, Code bound) : size(size), bound(bound), codes_(codes) {}
  Letters(const Code* codes, Index size, Code bound) : size(size), bound(bound), wide_(true), codes_(codes) {}

  Code operator[](Index at) const { return wide_ ? words()[at] : bytes()[at]; }
  bool is_wide() const { return wide_; }
  const std::uint8_t* bytes() const { return static_cast<const std::uint8_t*>(codes_); }
  const Code* words() const { return static_cast<const Code*>(codes_); }
  Letters part(Index start, Index end) const {
    return wide_ ? Letters(words() + start, end - start, bound)
                 : Letters(bytes() + start, end - start, bound);
  }

  Index size = 0;
  Code bound = 0;  // above every code

 private:
  bool wide_ = false;
  const void* codes_ = nullptr;
};

struct Pair {
  Letters a, b;

  Code bound() const { return std::max(a.bound, b.bound); }
  Index cells() const { return a.size * b.size; }
};

// A gap of k letters costs `opening + k * extend`.
class Scoring {
 public:
  Scoring(Score match, Score mismatch, Score gap_open, Score gap_extend);
  // `alike` is empty, or tells for each pair of letters whether they count as the same (IUPAC ambiguity).
  Scoring(const std::vector<std::vector<Score>>& rows, Score gap_open, Score gap_extend,
          std::vector<std::uint8_t> alike);

  Score pair(Code a, Code b) const { return letters ? matrix_[a * letters + b] : a == b ? match : mismatch; }
  bool same(Code a, Code b) const { return a == b || (!alike_.empty() && alike_[a * letters + b]); }
  Score gap(Index length) const { return length ? opening + length * extend : 0; }
  bool is_plain(const Pair& pair) const { return pair.bound() <= plain; }

  Score opening, extend;
  Code letters = 0;  // the matrix's size, or 0 without one
  // Among the codes below `plain`, only equality counts. Local alignment needs `mismatch <= 0`.
  Code plain = std::numeric_limits<Code>::max();
  Score match = 0, mismatch = 0;
  Score best = 0, worst = 0;    // over all pairs, and 0
  bool counts_matches = false;  // the length of a longest common subsequence
  bool unit_cost = false;       // Levenshtein distance, negated

 private:
  std::vector<Score> matrix_;
  std::vector<std::uint8_t> alike_;
};

enum class Mode { Global, Local, Fitting, Prefix, Ungapped };

struct FreeEnds {
  bool a_start = false, a_end = false, b_start = false, b_end = false;

  bool any() const { return a_start || a_end || b_start || b_end; }
};

struct Task {
  const Scoring& scoring;
  Mode mode;
  FreeEnds free;
  bool traceback;
  Score floor;   // results below it are dropped
  Index memory;  // bytes for working tables

  bool is_local() const { return mode == Mode::Local; }
  Score left_border(Index i) const { return free.a_start || is_local() ? 0 : -scoring.gap(i); }
  Score top_border(Index j) const { return free.b_start || is_local() ? 0 : -scoring.gap(j); }
};

}  // namespace aln
