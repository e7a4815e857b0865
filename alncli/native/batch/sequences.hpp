// The sequences of a batch as codes, in each of their views.
#pragma once

#include <cassert>
#include <string>

#include "core/problem.hpp"

namespace aln {

// Letters `start` up to `end`, from 0.
struct Span {
  Index start;
  Index end;

  Index size() const { return end - start; }
};

// The way back from the letters that were aligned to their record, as in alncli/model/views.py.
struct View {
  Index step;  // along the record, for each letter of the view; negative from the record's end
  std::string strand;
};

// Where the letters that were read lie in their whole record.
struct Part {
  Index start;
  Index whole_length;
};

// Codes lie end to end: every record in the first view, then every record in the second, and so on. A
// sequence whose codes all fit a byte is held in bytes.
class Sequences {
 public:
  // Marks a character that has no code.
  static constexpr std::uint8_t kForeign = 255;

  // `table` gives each character its code; if it is empty, a character is its own code.
  explicit Sequences(std::vector<std::uint8_t> table) : table_(std::move(table)) {
    if (!table_.empty() && table_.size() < 256) table_.resize(256, kForeign);
  }

  void reserve(Index count, Index letters) {
    entries_.reserve(count);
    narrow_.reserve(letters);
  }

  // False if one of the characters has no code.
  template <class Character>
  bool add(const Character* text, Index size) {
    const bool coded = !table_.empty();
    if (!coded || sizeof(Character) > 1) {
      const Code bound = bound_of(text, size);
      if (coded && bound > table_.size()) return false;
      if (!coded && bound > kNarrowCodes) {
        entries_.push_back({Index(wide_.size()), size, bound});
        wide_.insert(wide_.end(), text, text + size);
        return true;
      }
    }
    const Index start = narrow_.size();
    narrow_.resize(start + size);
    std::uint8_t* __restrict codes = narrow_.data() + start;
    if (coded) {
      const std::uint8_t* table = table_.data();
#pragma GCC unroll 8
      for (Index k = 0; k < size; ++k) codes[k] = table[text[k]];
    } else {
      std::copy_n(text, size, codes);
    }
    entries_.push_back({start, size, bound_of(codes, size)});
    return entries_.back().bound <= kNarrowCodes;
  }

  Letters operator[](Index index) const {
    assert(0 <= index && index < size());
    const Entry& entry = entries_[index];
    if (entry.bound > kNarrowCodes) return Letters(wide_.data() + entry.start, entry.size, entry.bound);
    return Letters(narrow_.data() + entry.start, entry.size, entry.bound);
  }

  Index size() const { return entries_.size(); }

  // The first view is the record as it is, so there a record's number is its index.
  Index index_of(Index record, Index view) const {
    return view == 0 ? record : record + view * (size() / Index(views.size()));
  }

  Index whole_length(Index record) const {
    return parts.empty() ? entries_[record].size : parts[record].whole_length;
  }

  // Where these letters of a view lie in the whole record, on its forward strand.
  Span original(Index record, Index view, Span span) const {
    const Index step = views[view].step;
    const Index start = parts.empty() ? 0 : parts[record].start;
    if (step > 0) return {start + step * span.start, start + step * span.end};
    const Index end = start + entries_[record].size;
    return {end + step * span.end, end + step * span.start};
  }

  template <class Character>
  static Code bound_of(const Character* text, Index size) {
    Character highest = 0;
    for (Index k = 0; k < size; ++k) highest = std::max(highest, text[k]);
    return Code(highest) + 1;
  }

  std::vector<View> views{{1, "+"}};
  // One a record; empty if the records are whole.
  std::vector<Part> parts;
  // Gap costs that differ by side or by letter are folded into the pair scores. That raises the score of
  // every alignment alike, by a bonus for each sequence. Empty if there is none.
  std::vector<Score> query_bonuses;
  std::vector<Score> target_bonuses;

 private:
  struct Entry {
    Index start;
    Index size;
    Code bound;
  };

  std::vector<std::uint8_t> table_;
  std::vector<std::uint8_t> narrow_;
  std::vector<Code> wide_;
  std::vector<Entry> entries_;
};

}  // namespace aln
