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

void Results::set_strands(bool forward, bool reverse) {
  std::vector<Result> pairs;
  for (const Result& item : items) {
    if (!pairs.empty() && item.is_pair_of(pairs.back())) continue;
    if (forward) pairs.push_back({item.query, item.target, false});
    if (reverse) pairs.push_back({item.query, item.target, true});
  }
  items.swap(pairs);
}

void Results::record(Result& result, const Outcome& outcome, Index shift, Index query_length, Score bonus) {
  result = {result.query, result.target, result.reverse};
  if (outcome.end.score == kNoScore) return;
  result.score = outcome.end.score - bonus, result.target_end = shift + outcome.end.j;
  if (!traced) return;
  result.target_start = shift + outcome.start_j;
  result.query_start = result.reverse ? query_length - outcome.end.i : outcome.start_i;
  result.query_end = result.reverse ? query_length - outcome.start_i : outcome.end.i;
  result.cigar_start = cigars_.size();
  constexpr Index kLongestRun = 11;
  char *const text = scratch_.reserve(kLongestRun * (outcome.runs.size() + 1)), *end = text;
  // No branch depends on the kind of run, which cannot be foreseen.
  Index matches = 0, mismatches = 0, columns = 0, gap_opens = 0;
  for (auto run = outcome.runs.rbegin(); run != outcome.runs.rend(); ++run) {
    const auto [length, operation] = *run;
    matches += length * (operation == '='), mismatches += length * (operation == 'X'), columns += length;
    gap_opens += (operation == 'I') | (operation == 'D');
    if (length < 100) {
      *end = '0' + unsigned(length) / 10, end += length >= 10;
      *end++ = '0' + unsigned(length) % 10;
    } else {
      end = std::to_chars(end, end + kLongestRun, length).ptr;
    }
    *end++ = operation;
  }
  result.matches = matches, result.mismatches = mismatches;
  result.gaps = columns - matches - mismatches, result.gap_opens = gap_opens;
  cigars_.append(text, end - text);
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

void Results::keep(const std::vector<bool>& wanted) {
  drop([&](const Result& result) { return !wanted.at(&result - items.data()); });
}

void Results::keep_best_strand() {
  std::vector<bool> wanted(items.size(), true);
  for (std::size_t k = 1; k < items.size(); ++k)
    if (items[k].is_pair_of(items[k - 1])) wanted[items[k].score > items[k - 1].score ? k - 1 : k] = false;
  keep(wanted);
}

// The hits of one pair stay together, and rank by their first.
void Results::keep_best(Index count) {
  std::vector<const Result*> firsts;
  for (const Result& item : items)
    if (firsts.empty() || !item.is_pair_of(*firsts.back())) firsts.push_back(&item);
  std::stable_sort(firsts.begin(), firsts.end(), [](const Result* x, const Result* y) {
    return x->query != y->query ? x->query < y->query : x->score > y->score;
  });
  std::vector<Result> kept;
  Index query = -1, rank = 0;
  for (const Result* first : firsts) {
    rank = first->query == query ? rank + 1 : 0, query = first->query;
    for (const Result* hit = first;
         rank < count && hit != items.data() + items.size() && hit->is_pair_of(*first); ++hit)
      kept.push_back(*hit);
  }
  items.swap(kept);
}

}  // namespace aln
