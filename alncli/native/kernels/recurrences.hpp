// One cell of each recurrence, a vector at a time. The strip and lane kernels share them.
#pragma once

#include "simd/vector.hpp"

namespace aln::ALN_ISA {

// Gotoh's recurrence on differences (after Suzuki and Kasahara, 2018), whose range does not grow with the
// sequences. Adding (i + j) * extend to every cell makes extending a gap free and a pair worth 2 * extend
// more. Each value is relative to the cell's upper left neighbour:
//   left, above    H of those two neighbours
//   across, down   the best score that reaches the cell in a gap, from that side
// They come out as the inputs of the next cell to the right (left, across) and below (above, down).
template <class T>
struct Differences {
  static constexpr bool kIsLocal = false;

  static Score shift(const Scoring& scoring) { return 2 * scoring.extend; }
  // A pair that scores this little loses to two gaps, so lower scores need not be told apart.
  static Score lowest(const Scoring& scoring) { return -2 * scoring.opening - 1; }

  static ALN_INLINE void cell(Vec<T> pair, Vec<T> opening, Vec<T>& left, Vec<T>& across, Vec<T>& above,
                              Vec<T>& down) {
    const Vec<T> here = larger(larger(pair, across), down), opened = here - opening;
    across = larger(across, opened) - above;
    down = larger(down, opened) - left;
    const Vec<T> next_left = here - above;
    above = here - left;
    left = next_left;
  }
};

// Smith and Waterman's recurrence with Gotoh's gaps, on absolute scores, none of them negative.
// A lane has overflowed, or may be about to, once it passes `highest`.
template <class T>
struct Absolute {
  static constexpr bool kIsLocal = true;
  static constexpr Score kLargest = std::numeric_limits<T>::max() >> (sizeof(T) == 8);

  static Score shift(const Scoring&) { return 0; }
  static Score lowest(const Scoring&) { return -kLargest; }
  static Score highest(const Scoring& scoring) { return kLargest - scoring.best; }
  // A cost that takes any score to zero is as good as a larger one.
  static Vec<T> cost(Score cost) { return splat<T>(std::min(cost, kLargest)); }

  static ALN_INLINE Vec<T> cell(Vec<T> paired, Vec<T> open, Vec<T> extend, Vec<T>& across, Vec<T>& down) {
    const Vec<T> here = larger(larger(paired, across), down), opened = subtract_to_zero<T>(here, open);
    across = larger<Vec<T>>(across - extend, opened);
    down = larger<Vec<T>>(down - extend, opened);
    return here;
  }
};

// Myers's bit-parallel edit distance (1999). Each bit is a row; `rises` and `falls` mark the rows whose
// distance is one more, or one less, than that of the row above.
template <class Word>
struct BitColumn {
  Word rises, falls;

  // The same, compared with the column before; and the rows that equal their upper left neighbour.
  struct Steps {
    Word rises, falls, level;
  };

  // Moves on by one column. `rise` and `fall` (0 or 1) are the step along the row above the first.
  ALN_INLINE Steps advance(Word equal, Word rise, Word fall) {
    const Word seeds = equal | fall;
    const Word level = (((seeds & rises) + rises) ^ rises) | seeds | falls;
    const Steps steps{Word(falls | ~(level | rises)), Word(rises & level), level};
    const Word rises_above = (steps.rises + steps.rises) | rise,
               falls_above = (steps.falls + steps.falls) | fall;
    rises = falls_above | ~(level | rises_above);
    falls = rises_above & level;
    return steps;
  }
};

// The same for the longest common subsequence (Allison and Dix, 1986), as a distance that can only fall:
// `rises` marks the rows that add nothing to the row above.
template <class Word>
struct CommonColumn {
  Word rises, falls;

  ALN_INLINE typename BitColumn<Word>::Steps advance(Word equal, Word, Word carry) {
    const Word matched = rises & equal, sum = rises + matched + carry, carries = matched | (rises & ~sum);
    rises = sum | (rises & ~equal);
    return {Word{}, carries, ~Word{}};
  }
};

// Pair scores as a recurrence wants them, with a padding letter that scores `lowest` against everything.
template <class Recurrence>
class PairScores {
 public:
  PairScores(const Scoring& scoring, Code bound)
      : padding(bound), scoring_(scoring), shift_(Recurrence::shift(scoring)) {
    lowest_ = std::max(Recurrence::lowest(scoring), std::min<Score>(scoring.worst + shift_, -1));
  }

  Score operator()(Code a, Code b) const {
    return a == padding || b == padding ? lowest_ : adjusted(scoring_.pair(a, b));
  }
  Score match() const { return adjusted(scoring_.match); }
  Score mismatch() const { return adjusted(scoring_.mismatch); }
  bool fit_shuffles() const {
    return padding < kShuffleLetters && lowest_ >= INT8_MIN && scoring_.best + shift_ <= INT8_MAX;
  }

  // One table for each letter of A, indexed by the letter of B; or the other way round.
  std::vector<std::int8_t> shuffle_tables(bool by_a) const {
    std::vector<std::int8_t> tables((padding + 1) * kShuffleLetters);
    for (Code x = 0; x <= padding; ++x)
      for (Code y = 0; y <= padding; ++y)
        tables[x * kShuffleLetters + y] = by_a ? (*this)(x, y) : (*this)(y, x);
    return tables;
  }

  const Code padding;

 private:
  Score adjusted(Score score) const { return std::max(score + shift_, lowest_); }

  const Scoring& scoring_;
  Score shift_, lowest_;
};

}  // namespace aln::ALN_ISA
