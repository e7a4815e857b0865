// Two-piece gaps on vectors: the twin of `TwoPiece` in core/gaps.hpp.
#pragma once

#include "kernels/recurrences.hpp"

namespace aln::ALN_ISA {

template <class T>
class VectorGaps<TwoPiece, T> {
  static constexpr int kShort = TwoPiece::kShort;
  static constexpr int kLong = TwoPiece::kLong;

 public:
  using States = GapVectors<TwoPiece, T>;

  ALN_INLINE explicit VectorGaps(const GapCosts& gaps)
      : short_opening_(splat<T>(gaps.short_piece().opening)),
        long_opening_(splat<T>(gaps.long_piece().opening)),
        dearer_by_(splat<T>(gaps.short_piece().extend - gaps.per_letter())),
        short_open_(local_cost<T>(gaps.short_piece().cost(1))),
        long_open_(local_cost<T>(gaps.long_piece().cost(1))),
        short_extend_(local_cost<T>(gaps.short_piece().extend)),
        long_extend_(local_cost<T>(gaps.long_piece().extend)) {}

  ALN_INLINE Vec<T> best(const States& gap) const { return larger(gap.state[kShort], gap.state[kLong]); }

  // E(next) = max(E, H - opening) in each piece, less what the short piece pays beyond `per_letter`. Neither
  // falls below H less the long opening, so the differences keep the range that `difference_bytes` assumes.
  ALN_INLINE void advance_shifted(States& gap, Vec<T> here) const {
    gap.state[kShort] = larger<Vec<T>>(gap.state[kShort], here - short_opening_) - dearer_by_;
    gap.state[kLong] = larger<Vec<T>>(gap.state[kLong], here - long_opening_);
  }

  // E(next) = max(E - extend, H - open, 0) in each piece
  ALN_INLINE void advance_local(States& gap, Vec<T> here) const {
    gap.state[kShort] =
        larger<Vec<T>>(gap.state[kShort] - short_extend_, subtract_to_zero<T>(here, short_open_));
    gap.state[kLong] = larger<Vec<T>>(gap.state[kLong] - long_extend_, subtract_to_zero<T>(here, long_open_));
  }

 private:
  Vec<T> short_opening_;
  Vec<T> long_opening_;
  Vec<T> dearer_by_;
  Vec<T> short_open_;
  Vec<T> long_open_;
  Vec<T> short_extend_;
  Vec<T> long_extend_;
};

}  // namespace aln::ALN_ISA
