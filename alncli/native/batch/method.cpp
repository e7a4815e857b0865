#include "batch/method.hpp"

namespace aln {
namespace {

constexpr Index kTinyTable = 600;
// Beyond these lengths a band, or 64 rows to a word, beats computing whole tables side by side.
constexpr Index kLongestInLanes = 2000, kLongestInLocalLanes = 8000, kLongestInEditLanes = 400;
constexpr Index kMostLaneBytes = 64 << 20;
constexpr Index kShortestSearchText = 512;

// In vectors.
Index lane_memory(const Task& task, const Machine& machine) {
  const Index bytes = std::min(kMostLaneBytes, task.memory / 2);
  return bytes >> __builtin_ctz(std::max(machine.backend.vector_bytes, 2));
}

bool is_applicable(Method method, const Pair& pair, const Task& task, const Machine& machine) {
  const bool narrow = pair.bound() <= kNarrowCodes;
  const Scoring& scoring = task.scoring;
  switch (method) {
    case Method::Table:
      return pair.cells() <= task.memory / Index(sizeof(Score));
    case Method::Wavefront:
      return narrow && task.mode == Mode::Global && !task.free.any() && scoring.is_plain(pair);
    case Method::Bits:
      return (scoring.unit_cost || scoring.counts_matches) && !task.is_local() && !task.free.a_start &&
             !task.free.a_end;
    case Method::Lanes:
      return narrow && lane_bytes(task) && lanes_fit(pair.a.size, pair.b.size, task, machine);
    case Method::Search:
      return narrow && scoring.unit_cost && task.mode == Mode::Fitting && search_lane_bytes(pair, task);
    case Method::Diagonal:
      return task.mode == Mode::Ungapped;
    case Method::Strips:
      break;
  }
  return true;
}

}  // namespace

Method choose_method(const Pair& pair, const Task& task, const Machine& machine, unsigned excluded) {
  const auto can = [&](Method method) {
    return !(excluded & bit(method)) && is_applicable(method, pair, task, machine);
  };
  if (can(Method::Diagonal)) return Method::Diagonal;
  if (pair.cells() == 0) return Method::Table;
  if (machine.forced && can(*machine.forced)) return *machine.forced;

  const Index longest_in_lanes = task.is_local()     ? kLongestInLocalLanes
                                 : can(Method::Bits) ? kLongestInEditLanes
                                                     : kLongestInLanes;
  if (pair.b.size >= kShortestSearchText && can(Method::Search)) return Method::Search;
  if (pair.a.size <= longest_in_lanes && can(Method::Lanes)) return Method::Lanes;
  if (pair.cells() <= kTinyTable && can(Method::Table)) return Method::Table;
  // This is the look at the pair: the wavefront gives up early on sequences that are not alike.
  if (can(Method::Wavefront)) return Method::Wavefront;
  return can(Method::Bits) ? Method::Bits : Method::Strips;
}

Index wavefront_budget(const Pair& pair, const Task& task, const Machine& machine) {
  const Index affordable = task.memory / 2 / sizeof(std::int32_t);
  const Index letters = pair.a.size + pair.b.size;
  if (machine.forced == Method::Wavefront)
    return std::min(affordable, (1 << 16) + 64 * std::min<Index>(letters, 1 << 20) * letters);
  return std::min(affordable, (is_applicable(Method::Bits, pair, task, machine) ? 4 : 12) * letters);
}

int lane_bytes(const Task& task) {
  if (task.is_local())
    return task.scoring.best <= INT8_MAX / 4 ? 1 : task.scoring.best <= INT16_MAX / 4 ? 2 : 0;
  const int bytes = difference_bytes(task.scoring);
  return bytes <= 2 ? bytes : 0;
}

int search_lane_bytes(const Pair& pair, const Task& task) {
  // Fewer letters than this match by chance too often to rule columns out.
  const Index edits = std::clamp<Score>(-task.floor, 0, pair.a.size);
  const Index telling = std::min(pair.a.size, 4 * edits + 4);
  return telling <= 16 ? 2 : telling <= 32 ? 4 : telling <= 64 ? 8 : 0;
}

bool lanes_fit(Index rows, Index columns, const Task& task, const Machine& machine) {
  const Index saved = task.traceback ? 2 * rows * (columns / kNarrowestLaneBlock + 1) : 0;
  const Index block = (rows + 1) * (kNarrowestLaneBlock + 1);
  return saved + block + 3 * rows + 2 * columns <= lane_memory(task, machine);
}

Index lane_band_radius(const std::vector<Pair>& pairs, const Task& task, const Machine& machine) {
  Index rows = 0, low = 0, high = 0;
  for (const Pair& pair : pairs) {
    rows = std::max(rows, pair.a.size);
    low = std::min(low, pair.b.size - pair.a.size), high = std::max(high, pair.b.size - pair.a.size);
  }
  // Wide enough to prove most pairs that differ in one letter of ten.
  const Index radius = 4 + rows / 10, width = 2 * radius + high - low + 8;
  const bool pays = 2 * width < rows || machine.forced == Method::Lanes;
  return pays && rows * width <= lane_memory(task, machine) ? radius : 0;
}

double lanes_time(Index rows, Index columns, const Task& task) {
  return 500 + double(rows) * columns * (task.traceback ? 2 : 1);
}

double time_alone(const Pair& pair, const Task& task, Index lanes) {
  const double steps =
      double((std::int32_t(pair.a.size) - 1) / std::int32_t(4 * lanes) + 1) * 4 * (pair.b.size + lanes);
  const double in_strips =
      1500 + steps * (task.scoring.is_plain(pair) ? 1.2 : 2.4) * (task.traceback ? 2.5 : 1);
  return std::min<double>(pair.cells(), in_strips);
}

}  // namespace aln
