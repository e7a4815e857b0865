// The Python bindings of multiple alignment; alncli/_native.pyi gives their types.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "core/backend.hpp"
#include "multiple/consistency.hpp"

namespace nb = nanobind;
using namespace aln;
using namespace aln::multiple;

namespace {

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;
using Weights = std::vector<float>;

// Keeps the matches on this side, where a plain vector would be copied into a list.
struct HeldMatches {
  Matches items;
};

Codes codes_of(const nb::bytes& bytes, const Model& model) {
  const auto* first = static_cast<const std::uint8_t*>(bytes.data());
  Codes codes(first, first + bytes.size());
  for (std::uint8_t code : codes) {
    if (code >= model.letters()) throw nb::value_error("a letter has no odds");
  }
  return codes;
}

Family family_of(const std::vector<nb::bytes>& sequences, const Model& model, const std::string& backend,
                 Monitor& monitor, Index threads, Index memory) {
  Family family{{}, model, backend_named(backend).multiple_kernels, monitor, threads, memory};
  for (const nb::bytes& sequence : sequences) {
    family.sequences.push_back(codes_of(sequence, model));
  }
  return family;
}

std::tuple<std::int32_t, std::int32_t, float> match_at(const HeldMatches& matches, Index index) {
  const Match& match = matches.items.at(index);
  return {match.a, match.b, match.weight};
}

HeldMatches held_heaviest_chain(const HeldMatches& matches) { return {heaviest_chain(matches.items)}; }

HeldMatches held_profile_matches(const Family& family, const Group& a, const Group& b, const Weights& weights,
                                 float min_probability, Index memory) {
  return {profile_matches(family, a, b, weights, min_probability, memory)};
}

HeldMatches held_consistent_matches(const Library& library, const Group& a, const Group& b,
                                    const Weights& weights, const Weights& intermediate_weights,
                                    float min_share) {
  return {consistent_matches(library, a, b, weights, intermediate_weights, min_share)};
}

std::vector<std::int32_t> sequences_in(const Group& group) {
  std::vector<std::int32_t> sequences;
  for (const Member& member : group.members) {
    sequences.push_back(member.sequence);
  }
  return sequences;
}

Group join_along(const Group& a, const Group& b, const HeldMatches& chain) { return join(a, b, chain.items); }

float distance_between(Distances& distances, Index x, Index y) {
  if (std::min(x, y) < 0 || std::max(x, y) >= distances.size()) throw nb::index_error();
  return x == y ? 0 : distances(x, y);
}

Library library_of(const Family& family, float min_probability) { return Library(family, min_probability); }

}  // namespace

void bind_multiple(nb::module_& module) {
  module.attr("WORK_PER_STEP") = kWorkPerStep;
  nb::exception<OverBudget>(module, "OverBudget");

  using Matrix = std::vector<std::vector<float>>;
  using ByGapKind = std::array<float, kGapKinds>;
  nb::class_<Model>(module, "Model")
      .def(nb::init<Matrix, ByGapKind, ByGapKind, std::vector<float>, float, float>());

  nb::class_<HeldMatches>(module, "Matches")
      .def("__len__", [](const HeldMatches& matches) { return matches.items.size(); })
      .def("__getitem__", match_at)
      .def("heaviest_chain", held_heaviest_chain, WithoutGil());

  nb::class_<Group>(module, "Group")
      .def(nb::new_(&Group::alone))
      .def_ro("width", &Group::width)
      .def_prop_ro("members", sequences_in)
      .def("part", &Group::part)
      .def("row", &Group::row)
      .def("join", join_along, WithoutGil());

  nb::class_<Distances>(module, "Distances")
      .def("between", distance_between)
      .def("cluster", cluster, WithoutGil());

  // A library refers to its family, and a family to its monitor.
  nb::class_<Family>(module, "Family")
      .def("word_distances", word_distances, WithoutGil())
      .def("matches", held_profile_matches, WithoutGil())
      .def("library", library_of, nb::keep_alive<0, 1>(), WithoutGil());
  module.def("family", family_of, nb::keep_alive<0, 4>());

  nb::class_<Library>(module, "Library")
      .def("distances", [](const Library& library) { return library.distances; })
      .def("matches", held_consistent_matches, WithoutGil());
}
