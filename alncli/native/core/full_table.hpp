#pragma once

#include "core/outcome.hpp"

namespace aln {

// The recurrence, cell by cell, with every score kept. It holds for every scoring, and is the quickest
// method for tiny pairs.
void align_in_full_table(const Pair& pair, const Task& task, Outcome& outcome);

}  // namespace aln
