// A group of aligned sequences as the model sees it. One sequence is a group too.
#pragma once

#include "multiple/group.hpp"

namespace aln::multiple {

using Codes = std::vector<std::uint8_t>;

struct GapOdds {
  float edge;
  std::array<float, kGapKinds> extend;
};

struct Profile {
  Lists<Share> letters;       // by column; gaps take up the rest of it
  std::vector<GapOdds> gaps;  // for leaving each column unmatched

  Index size() const { return gaps.size(); }
};

Profile profile_of(const Codes& sequence, const Model& model);
Profile profile_of(const Group& group, const std::vector<Codes>& sequences, const std::vector<float>& weights,
                   const Model& model);

}  // namespace aln::multiple
