// The strip kernels' entry points, which pick the narrowest lanes that are safe.
#pragma once

#include "kernels/bit_strip.hpp"
#include "kernels/difference_strip.hpp"
#include "kernels/local_strip.hpp"
#include "kernels/sweep.hpp"

namespace aln::ALN_ISA {

// Lanes also hold the letters, beside two values for padding.
template <class T>
bool holds_letters(const Pair& pair) {
  return sizeof(T) >= 4 || pair.bound() <= std::numeric_limits<std::make_unsigned_t<T>>::max() - 1u;
}

template <class T>
bool align_in_lanes_of(const Pair& pair, const Task& task, Progress& progress, Outcome& outcome) {
  if (!holds_letters<T>(pair)) return false;
  if (!task.is_local()) {
    if (difference_bytes(task.scoring) > int(sizeof(T))) return false;
    Sweep<DifferenceStrip<T>>(pair, task, progress).align(outcome);
    return true;
  }
  if (task.scoring.best > Absolute<T>::kLargest / 4) return false;
  try {
    Sweep<LocalStrip<T>>(pair, task, progress).align(outcome);
    return true;
  } catch (const Overflow&) {
    return false;
  }
}

inline void align_in_affine_strips(const Pair& pair, const Task& task, Progress& progress, Outcome& outcome) {
  align_in_lanes_of<std::int8_t>(pair, task, progress, outcome) ||
      align_in_lanes_of<std::int16_t>(pair, task, progress, outcome) ||
      align_in_lanes_of<std::int32_t>(pair, task, progress, outcome) ||
      align_in_lanes_of<std::int64_t>(pair, task, progress, outcome);
}

inline void align_in_bit_strips(const Pair& pair, const Task& task, Progress& progress, Outcome& outcome) {
  if (task.scoring.counts_matches)
    Sweep<BitStrip<true>>(pair, task, progress).align(outcome);
  else
    Sweep<BitStrip<false>>(pair, task, progress).align(outcome);
}

}  // namespace aln::ALN_ISA
