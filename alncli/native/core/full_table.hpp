#pragma once

#include "core/outcome.hpp"

namespace aln {

// Gotoh's algorithm, cell by cell, with every score kept. The quickest method for tiny pairs.
void align_in_full_table(const Pair& pair, const Task& task, Outcome& outcome);

}  // namespace aln
