"""Each native step of multiple alignment against its definition."""

import random
from functools import cache
from itertools import combinations

import pytest
from support import multiple_oracle as oracle
from support.engine import BACKENDS
from support.families import mutant, related

from alncli.engine.backend import native

LETTERS = "ACGT"
ROOMY = 1 << 30
MODEL = oracle.Model(
    odds=[[3.1, 0.4, 0.7, 0.3], [0.4, 2.6, 0.2, 0.8], [0.7, 0.2, 3.4, 0.5], [0.3, 0.8, 0.5, 2.2]],
    gap_open=[0.05, 0.004],
    gap_extend=[0.6, 0.98],
    edges=[1.0, 0.6, 1.5, 0.9],
    overhang=0.08,
    unrelated=0.5,
)

on_every_backend = pytest.mark.parametrize("backend", BACKENDS)


def codes(row):
    return [None if letter == "-" else LETTERS.index(letter) for letter in row]


def family_of(sequences, backend="scalar", monitor=None):
    encoded = [bytes(codes(sequence)) for sequence in sequences]
    return native.family(encoded, native.Model(*MODEL), backend, monitor or native.Monitor(), 2, ROOMY)


def group_of(family, sequences, members):
    group, *others = (native.Group(member, len(sequences[member])) for member in members)
    for other in others:
        group = group.join(
            other, family.matches(group, other, [1] * len(sequences), 0.01, ROOMY).heaviest_chain()
        )
    return group


def rows_of(group, sequences):
    return {member: group.row(k, sequences[member]) for k, member in enumerate(group.members)}


def as_dict(matches):
    return {(a, b): weight for a, b, weight in matches}


def pair_matches(a, b, backend, min_probability=0.01, memory=ROOMY):
    return family_of([a, b], backend).matches(
        native.Group(0, len(a)), native.Group(1, len(b)), [1, 1], min_probability, memory
    )


@cache
def expected_probabilities(rows_a, rows_b, weights_a=(1,), weights_b=(1,)):
    a = oracle.columns_of(list(map(codes, rows_a)), weights_a, MODEL)
    b = oracle.columns_of(list(map(codes, rows_b)), weights_b, MODEL)
    return oracle.probabilities(a, b, MODEL)


def assert_close(found, expected, tolerance):
    assert found
    assert max(abs(found.get(cell, 0) - expected.get(cell, 0)) for cell in {*found, *expected}) < tolerance


@on_every_backend
@pytest.mark.parametrize("lengths", [(1, 1), (1, 17), (16, 16), (33, 5), (31, 49), (90, 100)])
def test_probabilities_of_two_sequences(backend, lengths):
    a, b = related(random.Random(sum(lengths)), 2, 110, LETTERS)
    a, b = a[: lengths[0]], b[: lengths[1]]
    assert_close(as_dict(pair_matches(a, b, backend, 1e-6)), expected_probabilities((a,), (b,)), 1e-4)


@on_every_backend
@pytest.mark.parametrize("seed", range(3))
def test_probabilities_of_two_profiles(backend, seed):
    rng = random.Random(seed)
    sequences = related(rng, 6, 40, LETTERS, change=0.4)
    sequences[1] = sequences[1][12:30]
    weights = [rng.uniform(0.1, 1) for _ in sequences]
    family = family_of(sequences, backend)
    a, b = group_of(family, sequences, [0, 1, 2]), group_of(family, sequences, [3, 4, 5])
    rows = (tuple(rows_of(group, sequences).values()) for group in (a, b))
    expected = expected_probabilities(*rows, tuple(weights[:3]), tuple(weights[3:]))
    assert_close(as_dict(family.matches(a, b, weights, 1e-6, ROOMY)), expected, 1e-4)


@on_every_backend
def test_long_tables_give_the_same_bits_in_any_memory(backend):
    a, b = related(random.Random(4), 2, 1500, LETTERS)
    lean = list(pair_matches(a, b, backend, memory=1 << 20))
    assert lean == list(pair_matches(a, b, "scalar"))
    assert 0.9 * len(a) < sum(weight for _, _, weight in lean) <= len(a)


@on_every_backend
def test_odds_beyond_the_range_of_floats_keep_the_right_copy(backend):
    rng = random.Random(5)
    gene = "".join(rng.choices(LETTERS, k=800))
    paralog = mutant(rng, gene, LETTERS, 0.15)
    chain = pair_matches(gene, paralog + gene + paralog, backend).heaviest_chain()
    assert [(a, b) for a, b, _ in chain] == [(k, len(paralog) + k) for k in range(800)]


@pytest.mark.parametrize("seed", range(5))
def test_heaviest_chain(seed):
    a, b = related(random.Random(seed), 2, 40, LETTERS, change=0.7)
    matches = pair_matches(a, b, "scalar", 1e-4)
    chain = list(matches.heaviest_chain())
    assert set(chain) <= set(matches)
    assert all(x[0] < y[0] and x[1] < y[1] for x, y in combinations(chain, 2))
    best = oracle.heaviest_chain_weight(as_dict(matches), len(a), len(b))
    assert sum(weight for _, _, weight in chain) == pytest.approx(best)


@on_every_backend
def test_consistency(backend):
    sequences = related(random.Random(6), 5, 14, LETTERS, change=0.4)
    weights = [0.3, 0.7, 1.0, 0.2, 0.8]
    intermediate_weights = [0.2, 0.0, 0.3, 0.1, 0.4]
    family = family_of(sequences, backend)
    groups = group_of(family, sequences, [0, 1]), group_of(family, sequences, [3, 4])

    def pair_probabilities(x, y):
        same = {(k, k): 1 for k in range(len(sequences[x]))}
        return same if x == y else expected_probabilities((sequences[x],), (sequences[y],))

    columns = (
        {
            x: [k for k, letter in enumerate(row) if letter != "-"]
            for x, row in rows_of(group, sequences).items()
        }
        for group in groups
    )
    found = family.library(2e-4).matches(*groups, weights, intermediate_weights, 0)
    assert_close(
        as_dict(found), oracle.consistent(pair_probabilities, *columns, weights, intermediate_weights), 2e-3
    )


def test_word_distances():
    sequences = [*related(random.Random(7), 6, 30, LETTERS), "", "ACG", "A" * 9]
    classes = [0, 1, 2, 1]
    distances = family_of(sequences).word_distances(classes, 4)
    reduced = [[classes[code] for code in codes(sequence)] for sequence in sequences]
    for x, y in combinations(range(len(sequences)), 2):
        assert distances.between(x, y) == pytest.approx(
            oracle.word_distance(reduced[x], reduced[y], 4, 81), abs=1e-6
        )


def test_clusters_merge_with_their_nearest():
    distances = family_of(related(random.Random(8), 12, 60, LETTERS, change=0.4)).library(0.01).distances()
    apart = {frozenset(pair): distances.between(*pair) for pair in combinations(range(12), 2)}
    for node, (left, right, distance) in enumerate(distances.cluster(native.Monitor()), 12):
        nearest = min(value for pair, value in apart.items() if pair & {left, right})
        assert (apart[frozenset((left, right))], nearest) == pytest.approx((distance, distance), abs=1e-6)
        apart = oracle.merged(apart, left, right, node)
    assert not apart


def test_cancelling_stops_each_stage():
    monitor = native.Monitor()
    family = family_of(["ACGT", "AGT"], monitor=monitor)
    library, a, b = family.library(0.01), native.Group(0, 4), native.Group(1, 3)
    monitor.cancel()
    for stage in (
        lambda: family.library(0.01),
        lambda: family.word_distances([0, 1, 2, 3], 2),
        lambda: family.matches(a, b, [1, 1], 0.01, ROOMY),
        lambda: library.matches(a, b, [1, 1], [1, 1], 0),
        lambda: library.distances().cluster(monitor),
    ):
        with pytest.raises(RuntimeError, match="cancelled"):
            stage()
