// A transcript against genomic DNA, with the gene on either strand.
#pragma once

#include "core/backend.hpp"

namespace aln::spliced {

// It needs a local task, whose scoring has `splicing`, affine gaps and no matrix.
void align(const Pair& pair, const Task& task, const Backend& backend, Monitor& monitor, Outcome& outcome);

}  // namespace aln::spliced
