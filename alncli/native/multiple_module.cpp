// The Python bindings of multiple alignment; alncli/_native.pyi gives their types.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "core/backend.hpp"
#include "multiple/chain.hpp"
#include "multiple/consistency.hpp"

namespace nb = nanobind;
using namespace aln;
using namespace aln::multiple;

namespace {

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

Codes codes_of(const nb::bytes& bytes) {
  const auto* first = static_cast<const std::uint8_t*>(bytes.data());
  return {first, first + bytes.size()};
}

Family family_of(const std::vector<nb::bytes>& sequences, const Model& model, const std::string& backend,
                 Monitor& monitor, Index threads, Index memory) {
  Family family{{}, model, backend_named(backend).multiple_kernels, monitor, threads, memory};
  for (const nb::bytes& sequence : sequences)
    for (std::uint8_t code : family.sequences.emplace_back(codes_of(sequence)))
      if (code >= model.letters()) throw nb::value_error("a letter has no odds");
  return family;
}

// Keeps the matches on this side, where a plain vector would be copied into a list.
struct HeldMatches {
  Matches items;
};

void bind_groups(nb::module_& module) {
  nb::class_<HeldMatches>(module, "Matches")
      .def("__len__", [](const HeldMatches& matches) { return matches.items.size(); })
      .def("__getitem__",
           [](const HeldMatches& matches, Index index) {
             const Match& match = matches.items.at(index);
             return std::tuple(match.a, match.b, match.weight);
           })
      .def(
          "heaviest_chain",
          [](const HeldMatches& matches) { return HeldMatches{heaviest_chain(matches.items)}; },
          WithoutGil());
  nb::class_<Group>(module, "Group")
      .def(nb::new_(&Group::alone))
      .def_ro("width", &Group::width)
      .def_prop_ro("members",
                   [](const Group& group) {
                     std::vector<std::int32_t> sequences;
                     for (const Member& member : group.members) sequences.push_back(member.sequence);
                     return sequences;
                   })
      .def("part", &Group::part)
      .def("row", &Group::row)
      .def(
          "join",
          [](const Group& a, const Group& b, const HeldMatches& chain) { return join(a, b, chain.items); },
          WithoutGil());
}

void bind_evidence(nb::module_& module) {
  using Weights = std::vector<float>;
  nb::class_<Distances>(module, "Distances")
      .def("between",
           [](Distances& distances, Index x, Index y) {
             if (std::min(x, y) < 0 || std::max(x, y) >= distances.size()) throw nb::index_error();
             return x == y ? 0 : distances(x, y);
           })
      .def("cluster", cluster, WithoutGil());
  nb::class_<Family>(module, "Family")
      .def("word_distances", word_distances, WithoutGil())
      .def(
          "matches",
          [](const Family& family, const Group& a, const Group& b, const Weights& weights, float least,
             Index memory) { return HeldMatches{profile_matches(family, a, b, weights, least, memory)}; },
          WithoutGil())
      .def(
          "library", [](const Family& family, float least) { return Library(family, least); },
          nb::keep_alive<0, 1>(), WithoutGil());
  nb::class_<Library>(module, "Library")
      .def("distances", [](const Library& library) { return library.distances; })
      .def(
          "matches",
          [](const Library& library, const Group& a, const Group& b, const Weights& weights,
             const Weights& says,
             float faint) { return HeldMatches{consistent_matches(library, a, b, weights, says, faint)}; },
          WithoutGil());
  module.def("family", family_of, nb::keep_alive<0, 4>());
}

}  // namespace

void bind_multiple(nb::module_& module) {
  using ByGapKind = std::array<float, kGapKinds>;
  module.attr("WORK_PER_STEP") = kWorkPerStep;
  nb::exception<OverBudget>(module, "OverBudget");
  nb::class_<Model>(module, "Model")
      .def(nb::init<std::vector<std::vector<float>>, ByGapKind, ByGapKind, std::vector<float>, float,
                    float>());
  bind_groups(module);
  bind_evidence(module);
}
