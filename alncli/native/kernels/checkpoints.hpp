#pragma once

#include "simd/vector.hpp"

namespace aln::ALN_ISA {

// Evenly spaced copies of the rows offered. When they outgrow the budget, every other one goes. Two always
// stay, so that tracing back between them is a smaller problem than the whole.
template <class Row>
class Checkpoints {
 public:
  Checkpoints(const Scoring& scoring, Index budget) : scoring_(scoring), budget_(budget) {}

  void offer(const Row& row) {
    if (offered_++ % spacing_ != 0) return;
    rows.emplace_back(scoring_).copy_from(row);
    bytes_ += rows.back().bytes();
    if (bytes_ > budget_ && rows.size() > 2) thin();
  }

  std::vector<Row> rows;

 private:
  void thin() {
    bytes_ = rows[0].bytes();
    std::size_t kept = 1;
    for (; 2 * kept < rows.size(); ++kept)
      rows[kept] = std::move(rows[2 * kept]), bytes_ += rows[kept].bytes();
    rows.erase(rows.begin() + kept, rows.end());
    spacing_ *= 2;
  }

  const Scoring& scoring_;
  Index budget_, bytes_ = 0, offered_ = 0, spacing_ = 1;
};

}  // namespace aln::ALN_ISA
