// The Python bindings; alncli/_native.pyi gives their types. Only the *module.cpp files see Python.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "batch/batch.hpp"
#include "batch/rows.hpp"

namespace nb = nanobind;
using namespace aln;

namespace {

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

Sequences encode(const nb::list& texts, const nb::bytes& table) {
  const auto* codes = static_cast<const std::uint8_t*>(table.data());
  Sequences sequences({codes, codes + table.size()});
  Index letters = 0;
  for (nb::handle text : texts) letters += nb::isinstance<nb::str>(text) ? nb::len(text) : 0;
  sequences.reserve(texts.size(), letters);
  for (nb::handle item : texts) {
    if (!nb::isinstance<nb::str>(item)) {
      const auto codes = nb::cast<std::vector<Code>>(item);
      sequences.add(codes.data(), codes.size());
      continue;
    }
    PyObject* text = item.ptr();
    const Index size = PyUnicode_GET_LENGTH(text);
    const int kind = PyUnicode_KIND(text);
    const bool known = kind == PyUnicode_1BYTE_KIND   ? sequences.add(PyUnicode_1BYTE_DATA(text), size)
                       : kind == PyUnicode_2BYTE_KIND ? sequences.add(PyUnicode_2BYTE_DATA(text), size)
                                                      : sequences.add(PyUnicode_4BYTE_DATA(text), size);
    if (!known) throw nb::key_error("a letter has no code");
  }
  return sequences;
}

Machine machine_for(const std::string& backend, const std::optional<std::string>& method) {
  std::optional<Method> forced;
  if (method) {
    const auto found = std::find(kMethodNames.begin(), kMethodNames.end(), *method);
    if (found == kMethodNames.end()) throw nb::value_error("no such method");
    forced = Method(found - kMethodNames.begin());
  }
  return {backend_named(backend), forced};
}

Task task_for(const Scoring& scoring, const std::string& mode, unsigned free_ends, bool traceback,
              std::optional<Score> floor, Index memory) {
  const Mode kind = mode == "local"      ? Mode::Local
                    : mode == "fitting"  ? Mode::Fitting
                    : mode == "prefix"   ? Mode::Prefix
                    : mode == "ungapped" ? Mode::Ungapped
                                         : Mode::Global;
  FreeEnds free{false, false, kind == Mode::Fitting, kind == Mode::Fitting || kind == Mode::Prefix};
  if (kind == Mode::Global)
    free = {bool(free_ends & 1), bool(free_ends & 2), bool(free_ends & 4), bool(free_ends & 8)};
  return {scoring, kind, free, traceback, floor.value_or(kNoScore), memory};
}

Side side_of(const Sequences& sequences, const nb::list& names, const Results& results,
             std::int32_t Result::* index) {
  Side side{sequences, std::vector<std::string_view>(names.size())};
  for (const Result& result : results.items)
    if (std::string_view& name = side.names.at(result.*index); !name.data())
      name = nb::cast<std::string_view>(names[result.*index]);
  return side;
}

nb::tuple as_tuple(const Results& results, Index index) {
  const Result& r = results.items.at(index);
  const nb::object path = results.traced
                              ? nb::make_tuple(r.query_start, r.query_end, r.target_start, r.target_end,
                                               results.cigar(r), r.matches, r.mismatches, r.gaps, r.gap_opens)
                              : nb::object(nb::none());
  return nb::make_tuple(r.query, r.target, r.reverse, r.score, path);
}

void bind_results(nb::module_& module) {
  using Texts = std::vector<std::string>;
  nb::class_<RowLayout>(module, "RowLayout").def(nb::init<Texts, Texts, Score, bool>());
  nb::class_<Results>(module, "Results")
      .def(nb::init<>())
      .def("__len__", [](const Results& results) { return results.items.size(); })
      .def("__getitem__", as_tuple)
      .def("add_row", &Results::add_row)
      .def("add_diagonal", &Results::add_diagonal)
      .def("set_strands", &Results::set_strands)
      .def("keep", &Results::keep)
      .def("keep_best_strand", &Results::keep_best_strand)
      .def("append", &Results::append)
      .def("keep_best", &Results::keep_best, WithoutGil())
      .def("keep_identity_from", &Results::keep_identity_from)
      .def("forget_path", [](Results& results) { results.traced = false; })
      .def("method_counts",
           [](const Results& results) { return std::vector(results.methods.begin(), results.methods.end()); })
      .def("printed",
           [](const Results& results, const RowLayout& layout, const Sequences& queries,
              const nb::list& query_names, const Sequences& targets, const nb::list& target_names) {
             return printed(results, layout, side_of(queries, query_names, results, &Result::query),
                            side_of(targets, target_names, results, &Result::target));
           });
}

}  // namespace

void bind_multiple(nb::module_& module);

NB_MODULE(_native, module) {
  // A program may well end while it still holds results.
  nb::set_leak_warnings(false);
  module.attr("METHODS") = std::vector<std::string>(kMethodNames.begin(), kMethodNames.end());
  module.def("backends", [] {
    std::vector<std::pair<std::string, bool>> built;
    for (const BackendEntry& entry : backends()) built.emplace_back(entry.backend->name, entry.usable);
    return built;
  });

  nb::class_<Machine>(module, "Machine").def(nb::new_(&machine_for), nb::arg(), nb::arg().none());
  nb::class_<Sequences>(module, "Sequences")
      .def(nb::new_(&encode))
      .def_rw("query_bonuses", &Sequences::query_bonuses)
      .def_rw("target_bonuses", &Sequences::target_bonuses);
  nb::class_<Scoring>(module, "Scoring")
      .def(nb::init<Score, Score, Score, Score>())
      .def(nb::init<const std::vector<std::vector<Score>>&, Score, Score, std::vector<std::uint8_t>>());
  module.def("task", task_for, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
             nb::keep_alive<0, 1>());
  nb::class_<Task>(module, "Task");
  nb::class_<Monitor>(module, "Monitor")
      .def(nb::init<>())
      .def("cancel", [](Monitor& monitor) { monitor.cancelled = true; })
      .def_prop_ro("cells", [](const Monitor& monitor) { return monitor.cells.load(); });
  bind_results(module);
  nb::class_<Batch>(module, "Batch")
      .def(nb::init<const Sequences&, const Sequences&, const Machine&, Monitor&>(), nb::keep_alive<1, 2>(),
           nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>(), nb::keep_alive<1, 5>())
      .def("align", align_batch, WithoutGil())
      .def("find_hits", find_hits, WithoutGil())
      .def("first_unequal_pair",
           [](const Batch& batch, const Results& results) -> std::optional<std::pair<Index, Index>> {
             for (const Result& result : results.items)
               if (const Pair pair = batch.pair(result); pair.a.size != pair.b.size)
                 return std::pair(result.query, result.target);
             return {};
           });
  bind_multiple(module);
}
