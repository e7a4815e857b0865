#include "multiple/posterior.hpp"

#include <cmath>

#include "multiple/no_denormals.hpp"

namespace aln::multiple {
namespace {

constexpr Index kRowsPerCheckpoint = sizeof(Cells) / sizeof(Step);
// A larger table is no faster than computing its rows twice.
constexpr Index kRoomyBytes = 64 << 20;
// Every few rows, the largest forward value is brought back to within a few bits of 2^kTopExponent.
constexpr int kTopExponent = 64, kSlackBits = 12, kRowsPerScaling = 4;

// The block height at which a block and the checkpoints together are smallest.
Index leanest_block(Index rows) {
  return std::min<Index>(rows, std::sqrt(double(kRowsPerCheckpoint * rows)) + 1);
}

Index row_bytes(Index columns) { return round_up(columns, kStripes) * sizeof(float); }

// A sum of numbers of any magnitude, as `value * 2^exponent`.
struct WideSum {
  double value = 0;
  int exponent = 0;

  void add(double term, int term_exponent) {
    if (term == 0) return;
    if (value == 0 || term_exponent > exponent)
      value = std::ldexp(value, exponent - term_exponent), exponent = term_exponent;
    value += term_exponent == exponent ? term : std::ldexp(term, term_exponent - exponent);
  }
};

}  // namespace

// One pair's table. Only a block of forward rows is held; the others are computed again from checkpoints.
class Posterior::Table {
 public:
  Table(Posterior& owner, const Profile& rows, const StripedProfile& columns, Progress& progress)
      : model_(owner.model_),
        kernels_(owner.kernels_),
        rows_(rows),
        columns_(columns),
        progress_(progress),
        height_(rows.size()),
        steps_(columns.steps),
        block_height_(height_ * row_bytes(columns.columns) <= std::min(owner.memory_, kRoomyBytes)
                          ? height_
                          : leanest_block(height_)),
        block_(owner.block_.reserve(block_height_ * steps_)),
        mixed_(steps_),
        exponents_(height_ + 1, -kTopExponent),
        found_(steps_ * kStripes) {}

  Matches matches(float least) {
    std::vector<std::vector<Cells>> checkpoints;
    std::vector<Cells> forward(steps_), backward(steps_);
    total_.add(model_.unrelated, 0);
    for (Index i = 0; i < height_; ++i) {
      if (i % block_height_ == 0) checkpoints.push_back(forward);
      const float ended = forward_row(i, forward.data());
      total_.add(double(ended) * overhang(i, height_ - 1), exponents_[i]);
      report(i);
    }
    Matches matches;
    for (Index i = height_ - 1; i >= 0; --i) {
      if ((i + 1) % block_height_ == 0 && i + 1 < height_)
        refill_block(i + 1, checkpoints[i / block_height_]);
      backward_row(i, backward.data());
      const Index count = kernels_.collect(block_row(i), steps_, least, found_.data());
      for (Index k = 0; k < count; ++k)
        matches.push_back({std::int32_t(i), found_[k].at, std::min(1.f, found_[k].weight)});
      report(3 * height_ - 2 * i);
    }
    std::reverse(matches.begin(), matches.end());
    return matches;
  }

 private:
  Step* block_row(Index i) const { return block_ + i % block_height_ * steps_; }
  float overhang(Index i, Index outermost) const { return i == outermost ? 1 : model_.overhang; }

  void report(Index done) {
    if (done % 256 < 2) progress_.reach(done / (3.0 * height_));
  }

  Row row(Index i, double begin) {
    const Lists<Share>::Range letters = rows_.letters[i];
    const bool is_pure = letters.size() == 1 && letters.first->weight == 1;
    if (!is_pure) kernels_.mix(columns_, letters, mixed_.data());
    const Step* odds = is_pure ? columns_.odds_of(letters.first->at) : mixed_.data();
    return {odds, rows_.gaps[i], model_.open, float(std::min(begin, 0x1p100))};
  }

  // Row i holds its true values divided by 2^exponents_[i].
  float forward_row(Index i, Cells* cells) {
    const double begin = std::ldexp(double(overhang(i, 0)), -exponents_[i]);
    const float ended = kernels_.sweep_forward(columns_, row(i, begin), cells, block_row(i));
    int excess = 0;
    if (i % kRowsPerScaling == kRowsPerScaling - 1)
      excess = std::ilogb(std::max<double>({kernels_.largest(cells, steps_), begin, 1})) - kTopExponent;
    if (std::abs(excess) <= kSlackBits) excess = 0;
    if (excess) kernels_.scale(cells, steps_, std::ldexp(1.f, -excess));
    exponents_[i + 1] = exponents_[i] + excess;
    return ended;
  }

  // Row i holds its true values times 2^exponents_[i] / total, so that forward times backward is a
  // probability.
  void backward_row(Index i, Cells* cells) {
    if (const int change = exponents_[i] - exponents_[i + 1])
      kernels_.scale(cells, steps_, std::ldexp(1.f, change));
    const double begin = std::ldexp(overhang(i, height_ - 1) / total_.value, exponents_[i] - total_.exponent);
    kernels_.sweep_backward(columns_, row(i, begin), cells, block_row(i));
  }

  void refill_block(Index end, std::vector<Cells>& checkpoint) {
    for (Index i = end - block_height_; i < end; ++i) progress_.check(), forward_row(i, checkpoint.data());
  }

  const Model& model_;
  const Kernels& kernels_;
  const Profile& rows_;
  const StripedProfile& columns_;
  Progress& progress_;
  const Index height_, steps_, block_height_;
  Step* const block_;
  std::vector<Step> mixed_;
  std::vector<int> exponents_;
  std::vector<Share> found_;
  WideSum total_;
};

Index Posterior::least_memory(Index rows, Index columns) {
  return std::min(rows, 2 * leanest_block(rows)) * row_bytes(columns);
}

Matches Posterior::matches(const Profile& rows, const StripedProfile& columns, float least,
                           Progress& progress) {
  if (rows.size() == 0 || columns.columns == 0) return {};
  if (least_memory(rows.size(), columns.columns) > memory_) throw OverBudget();
  const NoDenormals no_denormals;
  return Table(*this, rows, columns, progress).matches(least);
}

}  // namespace aln::multiple
