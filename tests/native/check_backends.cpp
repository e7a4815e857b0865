// Checks every method of every usable back end against the full table, without Python, so that it can run
// under an emulator. usage: check_backends ROUNDS BACKEND..., naming the back ends that must be usable.
#include <cstdio>
#include <random>

#include "batch/batch.hpp"
#include "multiple/family.hpp"

namespace {

using namespace aln;
using Text = std::vector<std::uint8_t>;

std::mt19937 generator(1);

Index below(Index limit) { return generator() % limit; }

Text random_text(Index length, Code letters) {
  Text text(length);
  for (std::uint8_t& letter : text) letter = below(letters);
  return text;
}

Text mutated(const Text& text, Code letters) {
  const Index one_in = std::array{3, 10, 200}[below(3)];
  Text changed = random_text(below(2) * below(40), letters);
  for (std::uint8_t letter : text) {
    const Index edit = below(3 * one_in);
    if (edit < 2) changed.push_back(below(letters));
    if (edit == 0 || edit > 2) changed.push_back(letter);
  }
  return changed;
}

Scoring random_scoring(Code letters) {
  const Score size = std::array<Score, 5>{3, 9, 100, 20000, 500000000}[below(5)];
  const Score extend = below(size / 3 + 1), open = extend + below(size);
  const Index kind = below(5);
  if (kind < 2) return kind ? Scoring(0, -1, 1, 1) : Scoring(1, -1, 0, 0);
  if (kind == 2) return Scoring(1 + below(size), -below(size), open, extend);
  std::vector<std::vector<Score>> rows(letters, std::vector<Score>(letters));
  for (Code a = 0; a < letters; ++a)
    for (Code b = 0; b < letters; ++b) rows[a][b] = a == b ? below(size) : below(size) - 2 * size / 3;
  return Scoring(rows, open, extend, {});
}

std::string answers(const Sequences& sequences, const Task& task, const Machine& machine, Index shape) {
  Results results;
  for (Index k = 1; k < sequences.size(); ++k) {
    const Index query = std::array<Index, 3>{0, k, k}[shape],
                target = std::array<Index, 3>{k, 0, k - 1}[shape];
    results.add_row(query, target, target + 1);
  }
  Monitor monitor;
  align_batch({sequences, sequences, machine, monitor}, task, results);
  std::string text;
  for (const Result& result : results.items) {
    for (Score number : {result.score, Score(result.query_start), Score(result.target_start)})
      text += std::to_string(number) + " ";
    text += results.cigar(result);
  }
  return text;
}

bool check_round(const std::vector<const Backend*>& usable) {
  const Code letters = std::array{2, 4, 4, 20, 40}[below(5)];
  const Scoring scoring = random_scoring(letters);
  const bool is_long = below(3) == 0;
  const Text ancestor = random_text(is_long ? 500 + below(700) : below(90), letters);
  Sequences sequences({});
  for (Index count = is_long ? 2 : 20; count > 0; --count) {
    const Text text = mutated(ancestor, letters);
    sequences.add(text.data(), text.size());
  }
  const Mode mode = std::array{Mode::Global, Mode::Global, Mode::Local, Mode::Fitting}[below(4)];
  FreeEnds free{false, false, mode == Mode::Fitting, mode == Mode::Fitting};
  if (mode == Mode::Global && below(3) == 0) free = {!below(2), !below(2), !below(2), !below(2)};
  Task task{scoring, mode, free, true, kNoScore, 1 << 30};
  const Index shape = below(3);
  const std::string expected = answers(sequences, task, {*usable[0], Method::Table}, shape);
  task.memory = below(4) ? 1 << 30 : 50000;
  for (const Backend* backend : usable)
    for (Method method : {Method::Wavefront, Method::Strips, Method::Bits, Method::Lanes, Method::Search})
      if (answers(sequences, task, {*backend, method}, shape) != expected) {
        std::printf("%s differs with the method %s\n", backend->name, kMethodNames[int(method)]);
        return false;
      }
  return true;
}

// The probabilities of multiple alignment must be the same to the last bit.
bool check_probabilities(const std::vector<const Backend*>& usable) {
  using namespace multiple;
  constexpr Code kLetters = 4;
  Model model{{}, {0.02f, 0.0003f}, {0.7f, 0.99f}, {1, 0.6f, 1.7f, 1}, 0.05f, 1};
  for (Code letter = 0; letter < kLetters; ++letter) model.odds.emplace_back(kLetters, 0.4f)[letter] = 2.8f;
  std::vector<Text> texts{random_text(20 + below(300), kLetters)};
  for (int copy = 0; copy < 2; ++copy) texts.push_back(mutated(texts[0], kLetters));
  const auto alone = [&](int k) { return Group::alone(k, texts[k].size()); };
  const Group mixed = join(alone(0), alone(1), {});
  Monitor monitor;
  const auto matches = [&](const Backend* backend) {
    const Family family{texts, model, backend->multiple_kernels, monitor, 1, 1 << 30};
    std::vector<std::tuple<int, int, float>> found;
    for (const Match& match : profile_matches(family, mixed, alone(2), {1, 2, 1}, 0.0001f, 1 << 30))
      found.emplace_back(match.a, match.b, match.weight);
    return found;
  };
  const auto expected = matches(usable[0]);
  for (const Backend* backend : usable)
    if (expected.empty() || matches(backend) != expected)
      return std::printf("%s differs in its probabilities\n", backend->name), false;
  return true;
}

}  // namespace

int main(int count, char** words) {
  std::vector<const Backend*> usable;
  std::vector<std::string> names;
  for (const BackendEntry& entry : backends())
    if (entry.usable) usable.push_back(entry.backend), names.push_back(entry.backend->name);
  if (count < 2 || names != std::vector<std::string>(words + 2, words + count))
    return std::puts("these are not the usable back ends"), 1;
  for (int round = 0; round < std::atoi(words[1]); ++round)
    if (!check_round(usable) || !check_probabilities(usable)) return std::printf("in round %d\n", round), 1;
  std::printf("%s rounds agree with the full table on %s\n", words[1], names.back().c_str());
}
