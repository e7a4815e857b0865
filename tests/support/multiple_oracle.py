"""The steps of multiple alignment in plain Python, from their definitions. It shares no code with aln."""

from collections import defaultdict
from functools import cache
from itertools import combinations, product
from math import prod, sqrt
from typing import NamedTuple

GAP_AT_EMPTY_COLUMN = 0.3


class Model(NamedTuple):
    odds: list
    gap_open: list
    gap_extend: list
    edges: list
    overhang: float
    unrelated: float


class Column(NamedTuple):
    shares: dict
    edge: float
    filled: float


def columns_of(rows, weights, model):
    """Rows are lists of codes, with None for a gap. A row counts only from its first letter to its last."""
    columns = []
    for k in range(len(rows[0])):
        present = [
            (row[k], weight)
            for row, weight in zip(rows, weights, strict=True)
            if set(row[: k + 1]) != {None} and set(row[k:]) != {None}
        ]
        shares = defaultdict(float)
        for letter, weight in present:
            shares[letter] += weight / sum(weight for _, weight in present)
        empty = shares.pop(None, 0)
        edge = sum(share * model.edges[letter] for letter, share in shares.items())
        eased = edge**2 / (1 - empty) + GAP_AT_EMPTY_COLUMN * empty**2 / sum(model.gap_open)
        columns.append(Column(shares, sqrt(eased), 1 - empty))
    return columns


def overhangs(a_columns, b_columns, model):
    """The odds of leaving this many columns unaligned at one end."""
    return prod(model.overhang for columns in (a_columns, b_columns) if columns > 0)


def _odds_up_to(a, b, model):
    """For each pair of columns, the summed odds of everything that can come before their match."""

    def gaps(columns):
        return {
            (start, end): columns[start].edge
            * columns[end - 1].edge
            * sum(
                opening * prod(extend**column.filled for column in columns[start:end])
                for opening, extend in zip(model.gap_open, model.gap_extend, strict=True)
            )
            for start, end in combinations(range(len(columns) + 1), 2)
        }

    gaps_a, gaps_b, before, through = gaps(a), gaps(b), {}, {}
    for i, j in product(range(len(a)), range(len(b))):
        before[i, j] = overhangs(i, j, model)
        if i and j:
            before[i, j] += through[i - 1, j - 1]
            before[i, j] += sum(through[k - 1, j - 1] * gaps_a[k, i] for k in range(1, i))
            before[i, j] += sum(through[i - 1, k - 1] * gaps_b[k, j] for k in range(1, j))
        through[i, j] = before[i, j] * sum(
            p * q * model.odds[x][y] for (x, p), (y, q) in product(a[i].shares.items(), b[j].shares.items())
        )
    return before, through


def probabilities(a, b, model):
    _, through = _odds_up_to(a, b, model)
    after, _ = _odds_up_to(a[::-1], b[::-1], model)
    last_i, last_j = len(a) - 1, len(b) - 1
    total = model.unrelated + sum(
        odds * overhangs(last_i - i, last_j - j, model) for (i, j), odds in through.items()
    )
    return {(i, j): odds * after[last_i - i, last_j - j] / total for (i, j), odds in through.items()}


def heaviest_chain_weight(weights, height, width):
    @cache
    def best(i, j):
        if i < 0 or j < 0:
            return 0
        return max(best(i - 1, j), best(i, j - 1), best(i - 1, j - 1) + weights.get((i, j), 0))

    return best(height - 1, width - 1)


def consistent(pair_probabilities, a, b, weights, intermediate_weights):
    """`a` and `b` map sequences to the columns of their letters."""
    sums = defaultdict(float)
    for x, y, z in product(a, b, range(len(intermediate_weights))):
        left, right = pair_probabilities(x, z).items(), pair_probabilities(z, y).items()
        for ((i, k), p), ((same_k, j), q) in product(left, right):
            if k == same_k:
                sums[a[x][i], b[y][j]] += weights[x] * weights[y] * intermediate_weights[z] * p * q
    return sums


def word_distance(a, b, length, possible):
    fewer, more = sorted(
        ({tuple(s[k : k + length]) for k in range(len(s) - length + 1)} for s in (a, b)), key=len
    )
    if not fewer or len(more) == possible:
        return 1
    chance = len(more) / possible
    return 1 - max(0, (len(fewer & more) / len(fewer) - chance) / (1 - chance))


def merged(apart, left, right, node):
    """The distances between clusters, by pair, once two of them have become `node`."""
    after = {pair: distance for pair, distance in apart.items() if not pair & {left, right}}
    for other in set().union(*apart) - {left, right}:
        near, far = sorted(apart[frozenset((half, other))] for half in (left, right))
        after[frozenset((node, other))] = 0.75 * near + 0.25 * far
    return after
