#pragma once

#include "multiple/model.hpp"

namespace aln::multiple {

// The matches, rising in both `a` and `b`, whose weights have the greatest sum. With probabilities for
// weights this is the alignment of maximum expected accuracy. The candidates must be sorted by `a`.
Matches heaviest_chain(const Matches& candidates);

}  // namespace aln::multiple
