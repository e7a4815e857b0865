// Results as rows of text. In Python this would cost more than aligning short reads does.
#pragma once

#include <string_view>

#include "batch/results.hpp"
#include "batch/sequences.hpp"

namespace aln {

// A value that a row can hold. Its number is its place in `field_names()`.
enum class Field {};
// Those of the columns in alncli/formats/columns.py that can be written here.
std::vector<const char*> field_names();

// A row is `texts[0]`, the first field, `texts[1]`, and so on.
struct RowLayout {
  std::vector<Field> fields;
  std::vector<std::string> texts;
  Score scale;       // of the scores; negative to print them negated
  bool skips_empty;  // an alignment without columns has no row
};

struct Side {
  const Sequences& sequences;
  std::vector<std::string_view> names;  // those of the sequences that the results use, by their index
};

// Nothing if a value does not fit its field.
std::optional<std::string> printed(const Results& results, const RowLayout& layout, const Side& queries,
                                   const Side& targets);

}  // namespace aln
