#include "batch/results.hpp"

#include <charconv>

namespace aln {

void Results::add_row(Index query, Index first_target, Index end_target) {
  for (Index target = first_target; target < end_target; ++target)
    items.push_back({std::int32_t(query), std::int32_t(target)});
}

void Results::add_diagonal(Index first, Index end) {
  for (Index k = first; k < end; ++k) add_row(k, k, k + 1);
}

void Results::append(const Results& other) {
  for (Result result : other.items) result.cigar_start += cigars_.size(), items.push_back(result);
  cigars_ += other.cigars_;
  for (std::size_t k = 0; k < methods.size(); ++k) methods[k] += other.methods[k];
  traced = other.traced;
}

void Results::record(Index index, const Outcome& outcome, Index shift, bool with_path) {
  Result& result = items[index];
  result = {result.query, result.target, outcome.end.score};
  result.query_end = outcome.end.i, result.target_end = shift + outcome.end.j;
  if (!with_path) return;
  result.query_start = outcome.start_i, result.target_start = shift + outcome.start_j;
  result.cigar_start = cigars_.size();
  for (auto run = outcome.runs.rbegin(); run != outcome.runs.rend(); ++run) {
    const char operation = run->operation;
    (operation == '=' ? result.matches : operation == 'X' ? result.mismatches : result.gaps) += run->length;
    result.gap_opens += operation == 'I' || operation == 'D';
    char text[24];
    char* end = std::to_chars(text, text + 20, run->length).ptr;
    *end++ = operation;
    cigars_.append(text, end - text);
  }
  result.cigar_size = cigars_.size() - result.cigar_start;
}

void Results::keep_scores_from(Score floor) {
  drop([&](const Result& result) { return result.score < floor || result.score == kNoScore; });
}

void Results::keep_identity_from(Index numerator, Index denominator) {
  drop([&](const Result& result) {
    return __int128(result.matches) * denominator < __int128(std::max<Index>(1, result.length())) * numerator;
  });
}

void Results::keep_best(Index count) {
  std::stable_sort(items.begin(), items.end(), [](const Result& x, const Result& y) {
    return x.query != y.query ? x.query < y.query : x.score > y.score;
  });
  Index query = -1, rank = 0;
  drop([&](const Result& result) {
    rank = result.query == query ? rank + 1 : 0, query = result.query;
    return rank >= count;
  });
  items.shrink_to_fit();
}

}  // namespace aln
