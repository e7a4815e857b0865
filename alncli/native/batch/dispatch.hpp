// Aligning a list of pairs: side by side in vector lanes where that pays, else one by one.
#pragma once

#include <functional>

#include "batch/items.hpp"
#include "batch/method.hpp"

namespace aln {

using OnAligned = std::function<void(const Item&, const Outcome&, Method)>;

// Reports each item once, in no particular order. Its `shift` may have grown by then.
void align_items(const Items& items, const Task& task, const Machine& machine, Monitor& monitor,
                 const OnAligned& done);

}  // namespace aln
