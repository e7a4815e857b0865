// Affine gaps on vectors: the twin of `Affine` in core/gaps.hpp.
#pragma once

#include "kernels/recurrences.hpp"

namespace aln::ALN_ISA {

template <class T>
class VectorGaps<Affine, T> {
 public:
  using States = GapVectors<Affine, T>;

  ALN_INLINE explicit VectorGaps(const GapCosts& gaps)
      : opening_(splat<T>(gaps.opening())),
        open_(local_cost<T>(gaps.cost(1))),
        extend_(local_cost<T>(gaps.per_letter())) {}

  ALN_INLINE Vec<T> best(const States& gap) const { return gap.state[0]; }

  // E(next) = max(E, H - opening)
  ALN_INLINE void advance_shifted(States& gap, Vec<T> here) const {
    gap.state[0] = larger<Vec<T>>(gap.state[0], here - opening_);
  }

  // E(next) = max(E - extend, H - open, 0)
  ALN_INLINE void advance_local(States& gap, Vec<T> here) const {
    gap.state[0] = larger<Vec<T>>(gap.state[0] - extend_, subtract_to_zero<T>(here, open_));
  }

 private:
  Vec<T> opening_;
  Vec<T> open_;
  Vec<T> extend_;
};

}  // namespace aln::ALN_ISA
