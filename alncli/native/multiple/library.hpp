// The likely matches between the letters of every two sequences.
#pragma once

#include "multiple/tree.hpp"

namespace aln::multiple {

class Library {
 public:
  // A position and its probability, packed, since a library has tens of millions.
  class Entry {
   public:
    Entry() = default;
    Entry(std::uint32_t position, float probability)
        : bits_(position << kBits | std::uint32_t(probability * kWhole + 0.5f)) {}
    std::int32_t position() const { return bits_ >> kBits; }
    float probability() const { return std::int32_t(bits_ & kWhole) * (1.f / kWhole); }

    static constexpr std::uint32_t kBits = 12, kWhole = (1 << kBits) - 1, kPositions = 1 << (32 - kBits);

   private:
    std::uint32_t bits_;
  };

  // Keeps the matches that have at least the probability `least`.
  Library(const Family& family, float least);

  // For each letter of x, its matches in y.
  const Lists<Entry>& matches(Index x, Index y) const { return matches_[x * family.size() + y]; }

  const Family& family;
  // One minus the share of the shorter sequence that the pair's best alignment is expected to get right.
  Distances distances;

 private:
  Index add(Index shorter, Index longer, const Matches& matches);

  std::vector<Lists<Entry>> matches_;
};

}  // namespace aln::multiple
