#pragma once

#include "core/problem.hpp"

namespace aln {

// Sequences as codes, end to end. Those whose codes all fit a byte are held in bytes.
class Sequences {
 public:
  // Marks a character that has no code.
  static constexpr std::uint8_t kForeign = 255;

  // `table` gives each character its code; if it is empty, a character is its own code.
  explicit Sequences(std::vector<std::uint8_t> table) : table_(std::move(table)) {
    if (!table_.empty() && table_.size() < 256) table_.resize(256, kForeign);
  }

  void reserve(Index count, Index letters) { records_.reserve(count), narrow_.reserve(letters); }

  // False if one of the characters has no code.
  template <class Character>
  bool add(const Character* text, Index size) {
    const bool coded = !table_.empty();
    if (!coded || sizeof(Character) > 1) {
      const Code bound = bound_of(text, size);
      if (coded && bound > table_.size()) return false;
      if (!coded && bound > kNarrowCodes) {
        records_.push_back({Index(wide_.size()), size, bound});
        wide_.insert(wide_.end(), text, text + size);
        return true;
      }
    }
    const Index start = narrow_.size();
    narrow_.resize(start + size);
    std::uint8_t* __restrict codes = narrow_.data() + start;
    if (const std::uint8_t* table = table_.data(); coded) {
#pragma GCC unroll 8
      for (Index k = 0; k < size; ++k) codes[k] = table[text[k]];
    } else {
      std::copy_n(text, size, codes);
    }
    records_.push_back({start, size, bound_of(codes, size)});
    return records_.back().bound <= kNarrowCodes;
  }

  Letters operator[](Index index) const {
    const Record& record = records_[index];
    return record.bound > kNarrowCodes ? Letters(wide_.data() + record.start, record.size, record.bound)
                                       : Letters(narrow_.data() + record.start, record.size, record.bound);
  }

  Index size() const { return records_.size(); }

  // Gap costs that differ by side or by letter are folded into the pair scores. That raises the score of
  // every alignment alike, by a bonus for each sequence. Empty if there is none.
  std::vector<Score> query_bonuses, target_bonuses;

  template <class Character>
  static Code bound_of(const Character* text, Index size) {
    Character highest = 0;
    for (Index k = 0; k < size; ++k) highest = std::max(highest, text[k]);
    return Code(highest) + 1;
  }

 private:
  struct Record {
    Index start, size;
    Code bound;
  };

  std::vector<std::uint8_t> table_, narrow_;
  std::vector<Code> wide_;
  std::vector<Record> records_;
};

}  // namespace aln
