#include "batch/rows.hpp"

#include <charconv>
#include <stdexcept>

namespace aln {
namespace {

struct Line {
  const Results& results;
  const RowLayout& layout;
  const Side &queries, &targets;
  const Result* result = nullptr;
  char* out = nullptr;
  bool fits = true;

  void text(std::string_view text) {
    if (text.size() == 1)
      *out++ = text[0];
    else
      out = std::copy(text.begin(), text.end(), out);
  }
  void number(Index value) { out = std::to_chars(out, out + 20, value).ptr; }
  void position(Index value, Index start, Index end) { number(start == end ? 0 : value); }

  void score() {
    const Score scale = std::abs(layout.scale), value = layout.scale < 0 ? -result->score : result->score;
    if (scale == 1) return number(value);
    if (value < 0) *out++ = '-';
    number(std::abs(value) / scale);
    Score rest = std::abs(value) % scale;
    if (rest) *out++ = '.';
    for (; rest; rest = rest * 10 % scale) *out++ = '0' + rest * 10 / scale;
  }

  // For SAM's and PAF's AS: a 32-bit whole number, for which more is better.
  void score_tag() {
    const Score scale = std::abs(layout.scale);
    fits &= result->score % scale == 0 && std::abs(result->score / scale) <= INT32_MAX;
    number(result->score / scale);
  }

  void identity() {
    const Index length = result->length();
    const Index hundredths = length ? (20000 * Index(result->matches) + length) / (2 * length) : 0;
    number(hundredths / 100);
    *out++ = '.', *out++ = '0' + hundredths / 10 % 10, *out++ = '0' + hundredths % 10;
  }
};

using Writer = void (*)(Line&, const Result&);

const std::pair<std::string_view, Writer> kWriters[] = {
    {"query", [](Line& line, const Result& r) { line.text(line.queries.names[r.query]); }},
    {"target", [](Line& line, const Result& r) { line.text(line.targets.names[r.target]); }},
    {"score", [](Line& line, const Result&) { line.score(); }},
    {"identity", [](Line& line, const Result&) { line.identity(); }},
    {"length", [](Line& line, const Result& r) { line.number(r.length()); }},
    {"matches", [](Line& line, const Result& r) { line.number(r.matches); }},
    {"mismatches", [](Line& line, const Result& r) { line.number(r.mismatches); }},
    {"gaps", [](Line& line, const Result& r) { line.number(r.gaps); }},
    {"gap_opens", [](Line& line, const Result& r) { line.number(r.gap_opens); }},
    {"query_start",
     [](Line& line, const Result& r) { line.position(r.query_start + 1, r.query_start, r.query_end); }},
    {"query_end",
     [](Line& line, const Result& r) { line.position(r.query_end, r.query_start, r.query_end); }},
    {"query_length", [](Line& line, const Result& r) { line.number(line.queries.sequences[r.query].size); }},
    {"target_start",
     [](Line& line, const Result& r) { line.position(r.target_start + 1, r.target_start, r.target_end); }},
    {"target_end",
     [](Line& line, const Result& r) { line.position(r.target_end, r.target_start, r.target_end); }},
    {"target_length",
     [](Line& line, const Result& r) { line.number(line.targets.sequences[r.target].size); }},
    {"strand", [](Line& line, const Result& r) { line.text(r.reverse ? "-" : "+"); }},
    {"cigar", [](Line& line, const Result& r) { line.text(r.cigar_size ? line.results.cigar(r) : "*"); }},
    // These are no columns. Their ranges start at 0 and leave the end out.
    {"query_from", [](Line& line, const Result& r) { line.number(r.query_start); }},
    {"query_to", [](Line& line, const Result& r) { line.number(r.query_end); }},
    {"target_from", [](Line& line, const Result& r) { line.number(r.target_start); }},
    {"target_to", [](Line& line, const Result& r) { line.number(r.target_end); }},
    {"edits", [](Line& line, const Result& r) { line.number(Index(r.mismatches) + r.gaps); }},
    {"score_tag", [](Line& line, const Result&) { line.score_tag(); }},
};

Writer writer_for(const std::string& field) {
  for (const auto& [name, writer] : kWriters)
    if (name == field) return writer;
  throw std::invalid_argument("no such field: " + field);
}

}  // namespace

std::optional<std::string> printed(const Results& results, const RowLayout& layout, const Side& queries,
                                   const Side& targets) {
  constexpr Index kLongestNumber = 32;
  std::vector<std::pair<Writer, std::string_view>> pieces;
  Index literal_size = layout.texts.at(0).size();
  for (const std::string& field : layout.fields) {
    pieces.emplace_back(writer_for(field), layout.texts.at(pieces.size() + 1));
    literal_size += pieces.back().second.size();
  }
  std::string text;
  Buffer<char> buffer;
  Line line{results, layout, queries, targets};
  for (const Result& result : results.items) {
    if (layout.skips_empty && result.cigar_size == 0) continue;
    const Index longest_field =
        std::max<Index>({kLongestNumber, result.cigar_size, Index(queries.names[result.query].size()),
                         Index(targets.names[result.target].size())});
    line.result = &result, line.out = buffer.reserve(longest_field * pieces.size() + literal_size);
    line.text(layout.texts[0]);
    for (const auto& [write, after] : pieces) write(line, result), line.text(after);
    if (!line.fits) return {};
    text.append(buffer.data(), line.out - buffer.data());
  }
  return text;
}

}  // namespace aln
