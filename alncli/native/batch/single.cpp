#include "batch/single.hpp"

#include <unordered_map>

#include "batch/sequences.hpp"
#include "core/full_table.hpp"

namespace aln {
namespace {

constexpr MethodSet kBatchMethods = MethodSet().with(Method::Lanes).with(Method::Search);
// A segment is this many times as long as its overlap with the one before, at least.
constexpr Index kOverlapsPerSegment = 32;
// Roughly what the rows of a pass, and its checkpoints, take for each letter of B.
constexpr Index kBytesPerColumn = 64;
constexpr Index kShortestSegment = 1 << 17;

// Renumbers the letters from 0, so that they fit narrow lanes and small tables. Letters that only one side
// has can never match, so they share a code. Only equality is kept, which is enough: no matrix has wide
// codes.
class DenseCodes {
 public:
  explicit DenseCodes(const Pair& pair) : a_(pair.a.size), b_(pair.b.size) {
    constexpr Code kOnlyInA = 0;
    constexpr Code kOnlyInB = 1;
    std::unordered_map<Code, Code> codes;
    for (Index i = 0; i < pair.a.size; ++i) codes.emplace(pair.a[i], kOnlyInA);
    Code next = kOnlyInB + 1;
    for (Index j = 0; j < pair.b.size; ++j) {
      const auto found = codes.find(pair.b[j]);
      if (found != codes.end() && found->second == kOnlyInA) found->second = next++;
      b_[j] = found == codes.end() ? kOnlyInB : found->second;
    }
    for (Index i = 0; i < pair.a.size; ++i) a_[i] = codes[pair.a[i]];
    sequences_.add(a_.data(), a_.size());
    sequences_.add(b_.data(), b_.size());
  }

  Pair pair() const { return {sequences_[0], sequences_[1]}; }

 private:
  std::vector<Code> a_;
  std::vector<Code> b_;
  Sequences sequences_{{}};
};

Method align_whole(const Pair& pair, const Task& task, const Machine& machine, Progress& progress,
                   Outcome& outcome) {
  const Backend& backend = machine.backend;
  outcome.clear();
  Method method = choose_method(pair, task, machine, kBatchMethods);
  if (method == Method::Wavefront) {
    if (backend.wavefront(pair, task, wavefront_budget(pair, task, machine), progress, outcome))
      return method;
    method = choose_method(pair, task, machine, kBatchMethods.with(Method::Wavefront));
  }
  if (method == Method::Table) align_in_full_table(pair, task, outcome);
  if (method == Method::Strips) backend.strips(pair, task, progress, outcome);
  if (method == Method::Bits) backend.bit_strips(pair, task, progress, outcome);
  return method;
}

// A short A in a long B: overlapping segments keep the rows in cache, however long B is. Every alignment
// that could be the best spans `overlap` letters at most, so it lies whole in one of them.
Method align_in_segments(const Pair& pair, const Task& task, const Machine& machine, Monitor& monitor,
                         Index overlap, Index length, Outcome& outcome) {
  Task scoring_only = task;
  scoring_only.traceback = false;
  End best;
  Method method = Method::Strips;
  for (Index start = 0; start < pair.b.size; start += length) {
    const Index first = std::max<Index>(0, start - overlap);
    const Index end = std::min(pair.b.size, start + length);
    Progress progress(monitor, pair.a.size * (end - start));
    method = align_whole({pair.a, pair.b.part(first, end)}, scoring_only, machine, progress, outcome);
    if (outcome.end.score < scoring_only.floor || outcome.end.score == kNoScore) continue;
    best = {outcome.end.score, outcome.end.i, first + outcome.end.j};
    scoring_only.floor = best.score + 1;  // a tie goes to the earlier end
  }
  outcome.end = best;
  if (!task.traceback || best.score == kNoScore) return method;

  const Stretch stretch = stretch_before(pair, task, best.score, {best.j, best.j});
  Task known = task;
  known.floor = best.score;
  Progress progress(monitor, 0);
  align_whole(stretch.pair, known, machine, progress, outcome);
  assert(outcome.end.score == best.score);
  outcome.start_j += stretch.start;
  outcome.end.j += stretch.start;
  return method;
}

Method align_dense(const Pair& pair, const Task& task, const Machine& machine, Monitor& monitor,
                   Outcome& outcome) {
  if (task.mode == Mode::Local || task.mode == Mode::Fitting) {
    // No best alignment scores less than leaving all of A unpaired.
    const Index overlap = longest_span(pair, task.scoring, task.left_border(pair.a.size));
    const Index affordable = std::min(kShortestSegment, task.memory / kBytesPerColumn);
    const Index length = std::max(kOverlapsPerSegment * overlap, affordable);
    if (pair.b.size > 2 * length) {
      return align_in_segments(pair, task, machine, monitor, overlap, length, outcome);
    }
  }
  Progress progress(monitor, pair.cells());
  return align_whole(pair, task, machine, progress, outcome);
}

}  // namespace

Method align_alone(const Pair& pair, const Task& task, const Machine& machine, Monitor& monitor,
                   Outcome& outcome) {
  if (pair.bound() <= kNarrowCodes) return align_dense(pair, task, machine, monitor, outcome);
  assert(task.scoring.is_plain(pair));
  return align_dense(DenseCodes(pair).pair(), task, machine, monitor, outcome);
}

Index longest_span(const Pair& pair, const Scoring& scoring, Score score) {
  const Score per_letter = scoring.gaps.per_letter();
  if (per_letter == 0) return pair.b.size;
  const Index most_unpaired = (scoring.best * pair.a.size - score) / per_letter;
  return std::clamp<Index>(pair.a.size + most_unpaired, 0, pair.b.size);
}

Stretch stretch_before(const Pair& pair, const Task& task, Score score, Window ends) {
  const Index start = std::max<Index>(0, ends.first - longest_span(pair, task.scoring, score));
  Letters b = pair.b.part(start, ends.last);
  if (!b.is_wide()) b.bound = Sequences::bound_of(b.bytes(), b.size);
  return {start, {pair.a, b}};
}

}  // namespace aln
