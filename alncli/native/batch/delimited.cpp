#include "batch/delimited.hpp"

#include <charconv>
#include <stdexcept>

namespace aln {
namespace {

struct Line {
  const Results& results;
  const Layout& layout;
  const Side &queries, &targets;
  const Result* result = nullptr;
  char* out = nullptr;

  void text(std::string_view text) { out = std::copy(text.begin(), text.end(), out); }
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
};

Writer writer_for(const std::string& column) {
  for (const auto& [name, writer] : kWriters)
    if (name == column) return writer;
  throw std::invalid_argument("no such column: " + column);
}

}  // namespace

std::string delimited(const Results& results, const Layout& layout, const Side& queries,
                      const Side& targets) {
  constexpr Index kLongestNumber = 32;
  std::vector<Writer> writers;
  for (const std::string& column : layout.columns) writers.push_back(writer_for(column));
  std::string text;
  Buffer<char> buffer;
  Line line{results, layout, queries, targets};
  for (const Result& result : results.items) {
    const Index longest_field =
        std::max<Index>({kLongestNumber, result.cigar_size, Index(queries.names[result.query].size()),
                         Index(targets.names[result.target].size())});
    line.result = &result, line.out = buffer.reserve((longest_field + 1) * writers.size());
    for (const Writer write : writers) write(line, result), *line.out++ = layout.separator;
    text.append(buffer.data(), line.out - 1 - buffer.data()).push_back('\n');
  }
  return text;
}

}  // namespace aln
