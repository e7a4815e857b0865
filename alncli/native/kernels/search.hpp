// Searches one text for many patterns under edit distance, a pattern to a lane.
//
// A lane holds only as much of a pattern's end as fits. Where the whole pattern ends within k edits, so does
// that part, so the rest of the table is never computed in the columns where the part fails. It holds
// where `Scoring::unit_cost` does: the masks mark whichever pairs are free.
#pragma once

#include "kernels/recurrences.hpp"

namespace aln::ALN_ISA {

template <class T>
class PatternSearch {
  using Word = std::make_unsigned_t<T>;
  static constexpr int kLanes = kLanesOf<T>;
  static constexpr int kBits = 8 * sizeof(T);
  static constexpr Index kBlock = 32;  // columns between looks at the distances
  static constexpr Index kColumnsBetweenReports = 1 << 20;

 public:
  PatternSearch(PatternGroup& group, const Task& task) : group_(group), equal_(group.text.bound * kLanes) {
    // The letters sit in the top bits. The rows above them equal everything, so they stay at zero.
    std::fill_n(equal_.data(), group.text.bound * kLanes, ~Word(0));
    std::fill_n(limits_, kLanes, -1);
    for (int lane = 0; lane < int(group.patterns.size()); ++lane) {
      const Letters& pattern = group.patterns[lane];
      const int held = std::min<Index>(pattern.size, kBits);
      for (int k = 1; k <= held; ++k) {
        const Word bit = Word(1) << (kBits - k);
        rises_[lane] |= bit;
        for (Code code = 0; code < group.text.bound; ++code) {
          if (task.scoring.pair(pattern[pattern.size - k], code) != 0) equal_[code * kLanes + lane] &= ~bit;
        }
      }
      distances_[lane] = held;
      limits_[lane] = std::clamp<Score>(-task.floor, -1, held);
    }
  }

  void run(Progress& progress) {
    const Index columns = group_.text.size;
    const std::uint8_t* text = group_.text.bytes();
    const Word* equal = equal_.data();
    BitColumn<Vec<Word>> column{load(rises_), Vec<Word>{}};
    Vec<T> distance = load(distances_);
    Vec<T> limits = load(limits_);
    for (Index start = 0; start < columns; start += kBlock) {
      const Index end = std::min(columns, start + kBlock);
      Vec<T> least = splat<T>(kBits + 1);
      for (Index j = start; j < end; ++j) {
        const auto steps = column.advance(load(equal + text[j] * kLanes), Vec<Word>{}, Vec<Word>{});
        distance += Vec<T>(steps.rises >> (kBits - 1)) - Vec<T>(steps.falls >> (kBits - 1));
        least = smaller(least, distance);
      }
      if (any(least <= limits)) {
        store(distances_, least);
        note({start + 1, end});
        limits = load(limits_);
        if (!any(limits >= 0)) return;
      }
      if (end % kColumnsBetweenReports == 0) progress.reach(double(end) / columns);
    }
  }

 private:
  // Keeps these columns for each lane whose least distance in them is within its limit.
  ALN_NOINLINE void note(Window block) {
    for (int lane = 0; lane < int(group_.patterns.size()); ++lane) {
      if (distances_[lane] > limits_[lane]) continue;
      std::vector<Window>& windows = group_.windows[lane];
      const Index length = group_.patterns[lane].size;
      if (length <= kBits) {
        // The distance is the whole pattern's, so from here on only a smaller one matters.
        windows.assign(1, block);
        limits_[lane] = distances_[lane] - 1;
      } else if (!windows.empty() && block.first - windows.back().last <= length) {
        windows.back().last = block.last;
      } else {
        windows.push_back(block);
      }
    }
  }

  PatternGroup& group_;
  Buffer<Word> equal_;
  Word rises_[kLanes] = {};
  T distances_[kLanes] = {};
  T limits_[kLanes];  // the most edits that are of interest, or -1
};

// The first best end of the whole pattern in these windows, a word at a time.
inline End best_in_windows(const Letters& pattern, const Letters& text, const std::vector<Window>& windows,
                           const Task& task, const Progress& progress) {
  using Word = std::uint64_t;
  const Index length = pattern.size;
  const Index words = (length + 63) / 64;
  End best{-length, length, 0};
  if (windows.empty()) return best;
  std::vector<Word> equal(text.bound * words);
  for (Code code = 0; code < text.bound; ++code) {
    for (Index i = 0; i < length; ++i) {
      if (task.scoring.pair(pattern[i], code) == 0) equal[code * words + i / 64] |= Word(1) << i % 64;
    }
  }

  std::vector<BitColumn<Word>> column;
  for (const Window& window : windows) {
    column.assign(words, {~Word(0), 0});
    Score score = -length;
    const Index longest = length + std::min(length, -task.floor);
    for (Index j = std::max<Index>(0, window.first - longest); j < window.last; ++j) {
      Word rise = 0;
      Word fall = 0;
      for (Index word = 0; word < words; ++word) {
        const auto steps = column[word].advance(equal[text.bytes()[j] * words + word], rise, fall);
        const int last_row = word + 1 < words ? 63 : (length - 1) % 64;
        rise = steps.rises >> last_row & 1;
        fall = steps.falls >> last_row & 1;
      }
      score += Score(fall) - Score(rise);
      if (score > best.score) best = {score, length, j + 1};
      if (j % 4096 == 0) progress.check();
    }
    if (best.score == 0) break;
  }
  return best;
}

inline void search_patterns(PatternGroup& group, const Task& task, Progress& progress) {
  group.windows.assign(group.patterns.size(), {});
  if (group.lane_bytes == 2) PatternSearch<std::int16_t>(group, task).run(progress);
  if (group.lane_bytes == 4) PatternSearch<std::int32_t>(group, task).run(progress);
  if (group.lane_bytes == 8) PatternSearch<std::int64_t>(group, task).run(progress);
  group.ends.clear();
  for (std::size_t lane = 0; lane < group.patterns.size(); ++lane) {
    group.ends.push_back(
        best_in_windows(group.patterns[lane], group.text, group.windows[lane], task, progress));
  }
}

}  // namespace aln::ALN_ISA
