#include "batch/rows.hpp"

#include <charconv>

namespace aln {
namespace {

constexpr Index kLongestNumber = 32;

// The row that is being written.
struct Row {
  const Results& results;
  const RowLayout& layout;
  const Side& queries;
  const Side& targets;
  const Result* result = nullptr;
  Span query{};  // in the whole records
  Span target{};
  char* out = nullptr;
  bool fits = true;

  void text(std::string_view text) {
    if (text.size() == 1) {
      *out++ = text[0];
    } else {
      out = std::copy(text.begin(), text.end(), out);
    }
  }
  void digit(Index value) { *out++ = '0' + value; }
  void number(Index value) { out = std::to_chars(out, out + kLongestNumber, value).ptr; }
  // Positions count from 1, and are 0 for an empty span.
  void first(Span span) { number(span.size() == 0 ? 0 : span.start + 1); }
  void last(Span span) { number(span.size() == 0 ? 0 : span.end); }

  void score() {
    const Score scale = std::abs(layout.scale);
    const Score value = layout.scale < 0 ? -result->score : result->score;
    if (scale == 1) return number(value);
    if (value < 0) text("-");
    number(std::abs(value) / scale);
    Score rest = std::abs(value) % scale;
    if (rest != 0) text(".");
    for (; rest != 0; rest = rest * 10 % scale) digit(rest * 10 / scale);
  }

  // For SAM's and PAF's AS: a 32-bit whole number, for which more is better.
  void score_tags() {
    const Score scale = std::abs(layout.scale);
    if (result->score % scale != 0 || std::abs(result->score / scale) > INT32_MAX) fits = false;
    text("AS:i:");
    number(result->score / scale);
  }

  // To two decimals, with halves rounded up.
  void percent(Index part, Index whole) {
    const Index hundredths = whole == 0 ? 0 : (20000 * part + whole) / (2 * whole);
    number(hundredths / 100);
    text(".");
    digit(hundredths / 10 % 10);
    digit(hundredths % 10);
  }
};

using Writer = void (*)(Row&, const Result&);

const std::pair<const char*, Writer> kWriters[] = {
    {"query", [](Row& row, const Result& r) { row.text(row.queries.names[r.query]); }},
    {"target", [](Row& row, const Result& r) { row.text(row.targets.names[r.target]); }},
    {"score", [](Row& row, const Result&) { row.score(); }},
    {"identity", [](Row& row, const Result& r) { row.percent(r.matches, r.length()); }},
    {"length", [](Row& row, const Result& r) { row.number(r.length()); }},
    {"matches", [](Row& row, const Result& r) { row.number(r.matches); }},
    {"mismatches", [](Row& row, const Result& r) { row.number(r.mismatches); }},
    {"gaps", [](Row& row, const Result& r) { row.number(r.gaps); }},
    {"gap_opens", [](Row& row, const Result& r) { row.number(r.gap_opens); }},
    {"query_start", [](Row& row, const Result&) { row.first(row.query); }},
    {"query_end", [](Row& row, const Result&) { row.last(row.query); }},
    {"query_length",
     [](Row& row, const Result& r) { row.number(row.queries.sequences.whole_length(r.query)); }},
    {"target_start", [](Row& row, const Result&) { row.first(row.target); }},
    {"target_end", [](Row& row, const Result&) { row.last(row.target); }},
    {"target_length",
     [](Row& row, const Result& r) { row.number(row.targets.sequences.whole_length(r.target)); }},
    {"strand", [](Row& row, const Result& r) { row.text(row.queries.sequences.views[r.view].strand); }},
    {"cigar", [](Row& row, const Result& r) { row.text(r.cigar_size == 0 ? "*" : row.results.cigar(r)); }},
    {"query_from", [](Row& row, const Result&) { row.number(row.query.start); }},
    {"query_to", [](Row& row, const Result&) { row.number(row.query.end); }},
    {"target_from", [](Row& row, const Result&) { row.number(row.target.start); }},
    {"target_to", [](Row& row, const Result&) { row.number(row.target.end); }},
    {"edits", [](Row& row, const Result& r) { row.number(Index(r.mismatches) + r.gaps); }},
    {"score_tags", [](Row& row, const Result&) { row.score_tags(); }},
};

}  // namespace

std::vector<const char*> field_names() {
  std::vector<const char*> names;
  for (const auto& [name, writer] : kWriters) names.push_back(name);
  return names;
}

std::optional<std::string> printed(const Results& results, const RowLayout& layout, const Side& queries,
                                   const Side& targets) {
  // Each field with the text that follows it.
  std::vector<std::pair<Writer, std::string_view>> pieces;
  Index literal_size = layout.texts.at(0).size();
  for (const Field field : layout.fields) {
    pieces.emplace_back(kWriters[int(field)].second, layout.texts.at(pieces.size() + 1));
    literal_size += pieces.back().second.size();
  }
  std::string text;
  Buffer<char> buffer;
  Row row{results, layout, queries, targets};
  for (const Result& result : results.items) {
    if (layout.skips_empty && result.cigar_size == 0) continue;
    const Index longest_field =
        std::max<Index>({kLongestNumber, result.cigar_size, Index(queries.names[result.query].size()),
                         Index(targets.names[result.target].size())});
    row.result = &result;
    row.query = queries.sequences.original(result.query, result.view, {result.query_start, result.query_end});
    row.target = targets.sequences.original(result.target, 0, {result.target_start, result.target_end});
    row.out = buffer.reserve(longest_field * pieces.size() + literal_size);
    row.text(layout.texts[0]);
    for (const auto& [write, after] : pieces) {
      write(row, result);
      row.text(after);
    }
    if (!row.fits) return {};
    text.append(buffer.data(), row.out - buffer.data());
  }
  return text;
}

}  // namespace aln
