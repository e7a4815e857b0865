// The match masks that bit-parallel strips need.
#pragma once

#include "kernels/strip_scores.hpp"

namespace aln::ALN_ISA {

// Words a lane. Narrower vectors take more, so that the work for each column is spread over as many rows.
constexpr int kBitDepth = kVectorBytes == 64 ? 2 : 4;
using BitLayout = StripLayout<kLanesOf<std::uint64_t>, 64 * kBitDepth>;

// Which rows of a strip equal each lane's letter of B. Four letters are told apart by two bit planes,
// without a look-up; other alphabets have a table with a mask for each letter.
class EqualRows : BitLayout {
  using Word = std::uint64_t;
  static constexpr int kWords = kBitDepth * kLanes;
  static constexpr Index kSpan = kChunk + kLanes;

 public:
  EqualRows(const Pair& pair, const Scoring& scoring)
      : pair_(pair),
        scoring_(scoring),
        plane_letters_(std::min<Code>(4, scoring.plain)),
        masks_((pair.bound() + 1) * kWords) {}

  void load_rows(Index top) {
    for (Code code : marked_) std::fill_n(&masks_[code * kWords], kWords, 0);
    marked_.clear();
    rows_fit_planes_ = true;
    for (Index row = 0, rows = std::min<Index>(kHeight, pair_.a.size - top); row < rows; row += 64)
      mark_word(pair_.a.part(top + row, top + std::min(rows, row + 64)),
                place_of(row) / 64 * kLanes + lane_of(row));
  }

  // Calls `step(equal)` for each step in [from, to), where `equal(place)` is a vector of masks.
  // Columns up to `edge` equal nothing, which holds the lanes there still.
  template <class Step>
  ALN_INLINE void for_steps(Index from, Index to, Index edge, Step&& step) {
    const Index column = from - kLanes + 1, count = to - from + kLanes - 1;
    const Code bound = copy_columns<Code>(pair_.b, column, count, pair_.bound(), columns_);
    if (rows_fit_planes_ && bound <= plane_letters_ && column > edge) {
      for (Index k = 0; k < count; ++k)
        column_planes_[0][k] = Word(columns_[k] & 1) - 1,
        column_planes_[1][k] = Word(columns_[k] >> 1 & 1) - 1;
      for (Index k = 0; k < to - from; ++k) {
        const Vec<Word> low = load(column_planes_[0] + k), high = load(column_planes_[1] + k);
        step([&](int place) ALN_ALWAYS {
          return (load(row_planes_[0] + place * kLanes) ^ low) &
                 (load(row_planes_[1] + place * kLanes) ^ high);
        });
      }
      return;
    }
    std::fill_n(columns_, std::clamp<Index>(edge + 1 - column, 0, count), pair_.bound());
    gather(to - from);
    for (Index k = 0; k < to - from; ++k)
      step([&](int place) ALN_ALWAYS { return load(gathered_[k] + place * kLanes); });
  }

 private:
  void mark_word(const Letters& letters, int word) {
    if (letters.size == 64 && !letters.is_wide() && pair_.bound() <= plane_letters_)
      return mark_bases(letters, word);
    Word low = 0, high = 0;
    for (Index bit = 0; bit < letters.size; ++bit) {
      const Code code = letters[bit];
      rows_fit_planes_ &= code < plane_letters_;
      low |= Word(code & 1) << bit, high |= Word(code >> 1 & 1) << bit;
      if (scoring_.is_plain(pair_)) {
        mark(code, word, Word(1) << bit);
      } else {
        for (Code other = 0; other < pair_.bound(); ++other)
          if (scoring_.pair(code, other) == scoring_.best) mark(other, word, Word(1) << bit);
      }
    }
    row_planes_[0][word] = low, row_planes_[1][word] = high;
  }

  void mark_bases(const Letters& letters, int word) {
    Word low = 0, high = 0;
    for (int byte = 0; byte < 8; ++byte) {
      Word eight;
      std::memcpy(&eight, letters.bytes() + 8 * byte, 8);
      // The product gathers the lowest bit of each byte in its top byte.
      constexpr Word kLowestBits = 0x0101010101010101, kGather = 0x0102040810204080;
      low |= ((eight & kLowestBits) * kGather >> 56) << 8 * byte;
      high |= ((eight >> 1 & kLowestBits) * kGather >> 56) << 8 * byte;
    }
    row_planes_[0][word] = low, row_planes_[1][word] = high;
    for (Code code = 0; code < pair_.bound(); ++code)
      mark(code, word, (code & 1 ? low : ~low) & (code & 2 ? high : ~high));
  }

  void mark(Code code, int word, Word rows) {
    Word& mask = masks_[code * kWords + word];
    if (mask == 0) marked_.push_back(code);
    mask |= rows;
  }

  __attribute__((noinline)) void gather(Index steps) {
    for (Index k = 0; k < steps; ++k) {
      ALN_UNROLL for (int lane = 0; lane < kLanes; ++lane) {
        const Word* mask = &masks_[Index(columns_[k + lane]) * kWords + lane];
        for (int place = 0; place < kBitDepth; ++place)
          gathered_[k][place * kLanes + lane] = mask[place * kLanes];
      }
    }
  }

  alignas(64) Word row_planes_[2][kWords] = {};
  alignas(64) Word gathered_[kChunk][kWords];
  Word column_planes_[2][kSpan];  // inverted, all bits alike
  Code columns_[kSpan];
  const Pair& pair_;
  const Scoring& scoring_;
  Code plane_letters_;
  bool rows_fit_planes_ = false;
  std::vector<Word> masks_;
  std::vector<Code> marked_;
};

}  // namespace aln::ALN_ISA
