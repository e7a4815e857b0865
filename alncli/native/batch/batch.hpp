// Aligning a list of pairs: side by side in vector lanes where that pays, else one by one.
#pragma once

#include "batch/results.hpp"
#include "batch/sequences.hpp"

namespace aln {

// Fills in every result and drops those below the task's floor. Where a result has a score from an earlier
// call, only the cells that can lead to it are computed.
void align_batch(const Sequences& queries, const Sequences& targets, const Task& task, const Machine& machine,
                 Monitor& monitor, Results& results);

}  // namespace aln
