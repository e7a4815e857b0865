#include "core/problem.hpp"

namespace aln {

Scoring::Scoring(Score match, Score mismatch, Score gap_open, Score gap_extend)
    : opening(gap_open - gap_extend),
      extend(gap_extend),
      match(match),
      mismatch(mismatch),
      best(std::max<Score>(0, match)),
      worst(std::min<Score>(0, mismatch)),
      counts_matches(match == 1 && mismatch < 0 && gap_open == 0),
      unit_cost(match == 0 && mismatch == -1 && gap_open == 1 && gap_extend == 1) {}

Scoring::Scoring(const std::vector<std::vector<Score>>& rows, Score gap_open, Score gap_extend,
                 std::vector<std::uint8_t> alike)
    : opening(gap_open - gap_extend),
      extend(gap_extend),
      letters(rows.size()),
      plain(0),
      alike_(std::move(alike)) {
  for (const auto& row : rows) matrix_.insert(matrix_.end(), row.begin(), row.end());
  for (Score score : matrix_) best = std::max(best, score), worst = std::min(worst, score);
  unit_cost = best == 0 && worst == -1 && gap_open == 1 && gap_extend == 1;
  // The bit kernels take unequal plain letters for an edit, so a mismatch must score less than a match.
  if (letters < 2 || rows[0][0] < 0 || rows[0][1] > 0 || rows[0][1] == rows[0][0]) return;

  match = rows[0][0], mismatch = rows[0][1];
  const auto is_plain_letter = [&](Code letter) {
    for (Code other = 0; other < letter; ++other)
      if (same(letter, other) || rows[letter][other] != mismatch || rows[other][letter] != mismatch)
        return false;
    return rows[letter][letter] == match;
  };
  while (plain < letters && is_plain_letter(plain)) ++plain;
}

}  // namespace aln
