#include "multiple/consistency.hpp"

#include "multiple/parallel.hpp"

namespace aln::multiple {
namespace {

constexpr Index kColumnsPerTask = 128;
// Starting a thread takes as long as this many letters do.
constexpr Index kLettersPerThread = 20'000;

// Sums by column, of which only a few are ever above 0.
class Tally {
 public:
  explicit Tally(Index columns) : sums_(columns), used_(columns + 1) {}

  // `each(add)` calls `add(column, weight)`, with weights above 0.
  template <class Each>
  void gather(Each each) {
    float* const sums = sums_.data();
    std::int32_t* next = used_.data() + count_;
    each([&](std::int32_t column, float weight) {
      *next = column;
      next += sums[column] == 0;
      sums[column] += weight;
    });
    count_ = next - used_.data();
  }

  // Hands over the sums that reach the share `faint` of the largest, and starts afresh.
  template <class Take>
  void drain(float faint, Take take) {
    float largest = 0;
    for (Index k = 0; k < count_; ++k) largest = std::max(largest, sums_[used_[k]]);
    for (Index k = 0; k < count_; ++k)
      if (const float sum = std::exchange(sums_[used_[k]], 0); sum >= faint * largest) take(used_[k], sum);
    count_ = 0;
  }

 private:
  std::vector<float> sums_;
  std::vector<std::int32_t> used_;
  Index count_ = 0;
};

// For each letter of the witness, the columns of the group that it matches.
Lists<Share> view_of(const Library& library, Index witness, const Group& group,
                     const std::vector<float>& weights, float faint) {
  Lists<Share> view;
  Tally tally(group.width);
  for (Index letter = 0; letter < library.family.length(witness); ++letter) {
    tally.gather([&](auto add) {
      for (const Member& member : group.members) {
        const float weight = weights[member.sequence];
        const std::int32_t* columns = member.columns.data();
        if (member.sequence == witness)
          add(columns[letter], weight);
        else
          for (const Library::Entry entry : library.matches(witness, member.sequence)[letter])
            add(columns[entry.position()], weight * entry.probability());
      }
    });
    tally.drain(faint, [&](std::int32_t column, float weight) { view.add({column, weight}); });
    view.end_list();
  }
  return view;
}

// A witness's letters by column of A, and columns of B by letter.
struct Testimony {
  Lists<Share> letters, columns;
};

Lists<Share> transposed(const Lists<Share>& view, Index columns, float factor) {
  return Lists<Share>(columns, [&](auto put) {
    for (std::int32_t letter = 0; letter < view.size(); ++letter)
      for (const Share& share : view[letter]) put(share.at, Share{letter, factor * share.weight});
  });
}

void add_column(std::int32_t a, const std::vector<Testimony>& testimonies, Tally& tally, float faint,
                Matches& matches) {
  tally.gather([&](auto add) {
    for (const Testimony& testimony : testimonies)
      for (const Share letter : testimony.letters[a])
        for (const Share column : testimony.columns[letter.at]) add(column.at, letter.weight * column.weight);
  });
  tally.drain(faint, [&](std::int32_t b, float weight) { matches.push_back({a, b, weight}); });
}

}  // namespace

Matches consistent_matches(const Library& library, const Group& a, const Group& b,
                           const std::vector<float>& weights, const std::vector<float>& says, float faint) {
  const Family& family = library.family;
  const Progress progress(family.monitor, kWorkPerStep);
  std::vector<Index> witnesses;
  Index letters = 0;
  for (Index z = 0; z < family.size(); ++z)
    if (says.at(z) > 0) witnesses.push_back(z), letters += family.length(z);
  const Index threads = std::min<Index>(
      family.threads, 1 + letters * (a.members.size() + b.members.size()) / kLettersPerThread);

  std::vector<Testimony> testimonies(witnesses.size());
  in_parallel(witnesses.size(), threads, [&] {
    return [&](Index k) {
      progress.check();
      const Index z = witnesses[k];
      testimonies[k] = {transposed(view_of(library, z, a, weights, faint), a.width, says[z]),
                        view_of(library, z, b, weights, faint)};
    };
  });

  std::vector<Matches> parts((a.width + kColumnsPerTask - 1) / kColumnsPerTask);
  in_parallel(parts.size(), threads, [&] {
    return [&, tally = Tally(b.width)](Index part) mutable {
      progress.check();
      const Index end = std::min<Index>(a.width, (part + 1) * kColumnsPerTask);
      for (Index column = part * kColumnsPerTask; column < end; ++column)
        add_column(column, testimonies, tally, faint, parts[part]);
    };
  });
  Matches matches;
  for (const Matches& part : parts) matches.insert(matches.end(), part.begin(), part.end());
  return matches;
}

}  // namespace aln::multiple
