// The vector loops of one instruction set, behind plain function pointers.
#pragma once

#include "multiple/stripes.hpp"

namespace aln::multiple {

// The summed odds of the partial alignments that end in the cells of a row, by how they end.
struct Cells {
  Step match, down[kGapKinds], any;
};

// What a sweep needs to know about its row.
struct Row {
  const Step* odds;  // against each column
  GapOdds gap;
  std::array<float, kGapKinds> open;
  float begin;  // the odds of the overhang before this row, at the row's scale
};

struct Kernels {
  // Both turn `cells` from the row before into this row. The first keeps the row's matches in `forward`, and
  // gives the odds of all alignments whose last match is among them. The second multiplies `forward` by the
  // odds of all ways to go on, which makes it probabilities.
  float (*sweep_forward)(const StripedProfile&, const Row&, Cells* cells, Step* forward);
  void (*sweep_backward)(const StripedProfile&, const Row&, Cells* cells, Step* forward);
  // The odds of a column of several letters against each column of the profile.
  void (*mix)(const StripedProfile&, Lists<Share>::Range letters, Step* odds);
  float (*largest)(const Cells*, Index steps);
  void (*scale)(Cells*, Index steps, float factor);
  // Writes the columns whose probability reaches `least`, and gives their number.
  Index (*collect)(const Step* probabilities, Index steps, float least, Share* out);
};

}  // namespace aln::multiple
