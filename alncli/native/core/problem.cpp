#include "core/problem.hpp"

namespace aln {
namespace {

bool every_letter_costs(const GapCosts& gaps, Score cost) {
  return gaps.is_linear() && gaps.per_letter() == cost;
}

}  // namespace

Scoring::Scoring(Score match, Score mismatch, GapCosts gaps)
    : gaps(gaps),
      match(match),
      mismatch(mismatch),
      best(std::max<Score>(0, match)),
      worst(std::min<Score>(0, mismatch)),
      counts_matches(match == 1 && mismatch < 0 && every_letter_costs(gaps, 0)),
      unit_cost(match == 0 && mismatch == -1 && every_letter_costs(gaps, 1)) {
  assert(match >= mismatch);
}

Scoring::Scoring(const std::vector<std::vector<Score>>& rows, GapCosts gaps, std::vector<std::uint8_t> alike)
    : gaps(gaps), plain(0), letters_(rows.size()), alike_(std::move(alike)) {
  for (const auto& row : rows) matrix_.insert(matrix_.end(), row.begin(), row.end());
  assert(matrix_.size() == rows.size() * rows.size());
  assert(alike_.empty() || alike_.size() == matrix_.size());
  for (Score score : matrix_) {
    best = std::max(best, score);
    worst = std::min(worst, score);
  }
  unit_cost = best == 0 && worst == -1 && every_letter_costs(gaps, 1);
  find_plain_letters();
}

Scoring Scoring::with_gain_per_letter(Score gain) const {
  if (letters_ == 0) return Scoring(match + 2 * gain, mismatch + 2 * gain, gaps.cheaper_by(gain));
  std::vector<std::vector<Score>> rows(letters_);
  for (Code a = 0; a < letters_; ++a) {
    for (Code b = 0; b < letters_; ++b) rows[a].push_back(pair(a, b) + 2 * gain);
  }
  return Scoring(rows, gaps.cheaper_by(gain), alike_);
}

// Finds the largest top left corner of the matrix that is match and mismatch: A, C, G and T, as a rule.
void Scoring::find_plain_letters() {
  if (letters_ < 2) return;
  const Score equal = pair(0, 0);
  const Score unequal = pair(0, 1);
  // Padding scores as a mismatch, so that must gain nothing. And the bit kernels take unequal plain letters
  // for an edit, so a mismatch must score less than a match.
  if (equal < 0 || unequal > 0 || unequal == equal) return;
  match = equal;
  mismatch = unequal;

  const auto is_plain_letter = [&](Code letter) {
    for (Code other = 0; other < letter; ++other) {
      if (same(letter, other) || same(other, letter)) return false;
      if (pair(letter, other) != mismatch || pair(other, letter) != mismatch) return false;
    }
    return pair(letter, letter) == match && same(letter, letter);
  };
  while (plain < letters_ && is_plain_letter(plain)) ++plain;
}

}  // namespace aln
