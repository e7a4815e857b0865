#include "batch/single.hpp"

#include <unordered_map>

#include "batch/sequences.hpp"
#include "core/full_table.hpp"

namespace aln {
namespace {

constexpr unsigned kNeedCompany = bit(Method::Lanes) | bit(Method::Search);
constexpr Index kShortestSegment = 1 << 17;

// Renumbers the letters from 0, so that they fit narrow lanes and small tables. Letters that only one side
// has can never match, so they share a code.
class DenseCodes {
 public:
  explicit DenseCodes(const Pair& pair) : a_(pair.a.size), b_(pair.b.size) {
    constexpr Code kOnlyInA = 0, kOnlyInB = 1;
    std::unordered_map<Code, Code> codes;
    for (Index i = 0; i < pair.a.size; ++i) codes.emplace(pair.a[i], kOnlyInA);
    Code next = 2;
    for (Index j = 0; j < pair.b.size; ++j) {
      const auto found = codes.find(pair.b[j]);
      if (found != codes.end() && found->second == kOnlyInA) found->second = next++;
      b_[j] = found == codes.end() ? kOnlyInB : found->second;
    }
    for (Index i = 0; i < pair.a.size; ++i) a_[i] = codes[pair.a[i]];
    sequences_.add(a_.data(), a_.size()), sequences_.add(b_.data(), b_.size());
  }

  Pair pair() const { return {sequences_[0], sequences_[1]}; }

 private:
  std::vector<Code> a_, b_;
  Sequences sequences_{{}};
};

Method align_whole(const Pair& pair, const Task& task, const Machine& machine, Progress& progress,
                   Outcome& outcome) {
  const Backend& backend = machine.backend;
  outcome.clear();
  Method method = choose_method(pair, task, machine, kNeedCompany);
  if (method == Method::Wavefront &&
      !backend.wavefront(pair, task, wavefront_budget(pair, task, machine), progress, outcome))
    method = choose_method(pair, task, machine, kNeedCompany | bit(Method::Wavefront));
  if (method == Method::Table) align_in_full_table(pair, task, outcome);
  if (method == Method::Strips) backend.affine_strips(pair, task, progress, outcome);
  if (method == Method::Bits) backend.bit_strips(pair, task, progress, outcome);
  return method;
}

// A short A in a long B: overlapping segments keep the rows in cache, however long B is.
Method align_in_segments(const Pair& pair, const Task& task, const Machine& machine, Monitor& monitor,
                         Index overlap, Index length, Outcome& outcome) {
  Task scoring_only = task;
  scoring_only.traceback = false;
  End best;
  Method method = Method::Strips;
  for (Index start = 0; start < pair.b.size; start += length) {
    const Index first = std::max<Index>(0, start - overlap), end = std::min(pair.b.size, start + length);
    Progress progress(monitor, pair.a.size * (end - start));
    method = align_whole({pair.a, pair.b.part(first, end)}, scoring_only, machine, progress, outcome);
    if (outcome.end.score < scoring_only.floor || outcome.end.score == kNoScore) continue;
    best = {outcome.end.score, outcome.end.i, first + outcome.end.j};
    scoring_only.floor = best.score + 1;
  }
  outcome.end = best;
  if (!task.traceback || best.score == kNoScore) return method;

  const Stretch stretch = stretch_before(pair, task, best.score, {best.j, best.j});
  Task known = task;
  known.floor = best.score;
  Progress progress(monitor, 0);
  align_whole(stretch.pair, known, machine, progress, outcome);
  outcome.start_j += stretch.start, outcome.end.j += stretch.start;
  return method;
}

Method align_dense(const Pair& pair, const Task& task, const Machine& machine, Monitor& monitor,
                   Outcome& outcome) {
  if (task.mode == Mode::Local || task.mode == Mode::Fitting) {
    const Index overlap = longest_span(pair, task.scoring, task.left_border(pair.a.size));
    const Index length = std::max(32 * overlap, std::min(kShortestSegment, task.memory / 64));
    if (pair.b.size > 2 * length)
      return align_in_segments(pair, task, machine, monitor, overlap, length, outcome);
  }
  Progress progress(monitor, pair.cells());
  return align_whole(pair, task, machine, progress, outcome);
}

}  // namespace

Method align_alone(const Pair& pair, const Task& task, const Machine& machine, Monitor& monitor,
                   Outcome& outcome) {
  if (pair.bound() <= kNarrowCodes) return align_dense(pair, task, machine, monitor, outcome);
  return align_dense(DenseCodes(pair).pair(), task, machine, monitor, outcome);
}

Index longest_span(const Pair& pair, const Scoring& scoring, Score score) {
  if (scoring.extend == 0) return pair.b.size;
  return std::clamp<Index>(pair.a.size + (scoring.best * pair.a.size - score) / scoring.extend, 0,
                           pair.b.size);
}

Stretch stretch_before(const Pair& pair, const Task& task, Score score, Window ends) {
  const Index start = std::max<Index>(0, ends.first - longest_span(pair, task.scoring, score));
  Letters b = pair.b.part(start, ends.last);
  if (!b.is_wide()) b.bound = Sequences::bound_of(b.bytes(), b.size);
  return {start, {pair.a, b}};
}

}  // namespace aln
