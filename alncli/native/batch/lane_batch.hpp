// Sorts pairs into groups that are worth aligning side by side in vector lanes, and aligns those.
#pragma once

#include <functional>

#include "batch/items.hpp"
#include "batch/method.hpp"

namespace aln {

using OnOutcome = std::function<void(const Item&, const Outcome&)>;

// Returns the items that are better aligned alone.
Items align_in_lane_groups(Items items, const Task& task, const Machine& machine, Monitor& monitor,
                           const OnOutcome& done);

}  // namespace aln
