// Results as lines of delimited text. In Python this would cost more than aligning short reads does.
#pragma once

#include <string_view>

#include "batch/results.hpp"
#include "batch/sequences.hpp"

namespace aln {

struct Layout {
  std::vector<std::string> columns;
  char separator;
  Score scale;  // of the scores; negative to print them negated
};

struct Side {
  const Sequences& sequences;
  std::vector<std::string_view> names;  // those of the sequences that the results use, by their index
};

std::string delimited(const Results& results, const Layout& layout, const Side& queries, const Side& targets);

}  // namespace aln
