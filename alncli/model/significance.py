"""E-values and bit scores of local alignments, as BLAST works them out, for the scorings that it supports.

A scoring is known by its scores and never by its name: a file may hold BLOSUM62, or only be called so.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterable
from functools import lru_cache
from math import erfc, exp, gcd, lcm, log, pi, sqrt
from typing import TYPE_CHECKING, NamedTuple

from alncli.model.alphabet import Alphabet
from alncli.model.scoring import Identity, Matrix, Number, Scoring

if TYPE_CHECKING:
    from alncli.model.blast_constants import DnaScores, ProteinMatrix

_AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
_BASES = "ACGT"
_SQRT_2 = sqrt(2)
_SQRT_2_PI = sqrt(2 * pi)


class Database(NamedTuple):
    """All the targets that a query is searched against."""

    letters: int
    records: int


class Significance(ABC):
    """E = K * search space * exp(-lambda * score) (Karlin and Altschul, 1990). `decay` is lambda."""

    def __init__(self, decay: float, k: float) -> None:
        self._decay = decay
        self._k = k

    @staticmethod
    @lru_cache(maxsize=32)  # telling a matrix by its scores takes longer than aligning a short pair
    def of(scoring: Scoring) -> "Significance | None":
        """None where BLAST has no constants; `why_no_evalues` then says what would have them."""
        if scoring.long_gap is not None or scoring.splicing is not None:
            return None
        if matrix := _protein_matrix(scoring):
            row = matrix.rows.get((float(scoring.opening), float(scoring.gap_extend)))
            return _Protein(matrix, row, float(scoring.gap_open)) if row else None
        if multiple := _dna_multiple(scoring):
            return _Dna.with_gaps(multiple, scoring.opening, scoring.gap_extend)
        return None

    def bits(self, score: float) -> float:
        return (self._decay * score - log(self._k)) / log(2)

    @abstractmethod
    def evalue(self, score: float, query: int, target: int, database: Database) -> float:
        """For a query and a target of these lengths. It never rises with the score."""

    def least_score(
        self, most: float, pairs: Iterable[tuple[int, int, Database]], known: int, scale: int
    ) -> int:
        """The least score whose E-value is at most `most` for any of the pairs, and at most `known`.

        A pair is the other arguments of `evalue`. Scores are multiplied by `scale`, to be whole numbers.
        """
        least = known
        for pair in pairs:
            # Few pairs lower the score, so most cost one E-value and no search.
            if least > 1 and self.evalue((least - 1) / scale, *pair) <= most:
                least = self._least_score_of_pair(most, pair, least - 1, scale)
        return least

    def _least_score_of_pair(
        self, most: float, pair: tuple[int, int, Database], known: int, scale: int
    ) -> int:
        return bisect_left(
            range(known), True, lo=1, key=lambda score: self.evalue(score / scale, *pair) <= most
        )


class _Protein(Significance):
    """With Spouge's finite-size correction, which treats the length of a chance alignment as normal."""

    def __init__(
        self, matrix: "ProteinMatrix", row: tuple[float, float, float, float, float], gap_open: float
    ) -> None:
        decay, k, alpha, variance, covariance = row
        super().__init__(decay, k)
        # Each is a line in the score: its slope, then its value at 0.
        self._length = alpha, 2 * gap_open * (matrix.ungapped_alpha - alpha)
        self._variance = variance, 2 * gap_open * (matrix.ungapped_variance - variance)
        self._covariance = covariance, 2 * gap_open * (matrix.ungapped_variance - covariance)
        # A search meets the same few scores again and again.
        self._chance_alignment = lru_cache(maxsize=1024)(self._chance_alignment_of)

    def evalue(self, score: float, query: int, target: int, database: Database) -> float:
        rate, length, deviation, covariance = self._chance_alignment(score)
        query_fits, query_room = _room(query - length, deviation)
        target_fits, target_room = _room(target - length, deviation)
        area = query_room * target_room + covariance * query_fits * target_fits
        return rate * area * database.letters / (target or 1)

    def _chance_alignment_of(self, score: float) -> tuple[float, float, float, float]:
        """How many start in a cell; and the mean, deviation and covariance of their lengths in A and B."""
        length = self._length[0] * score + self._length[1]
        variance, covariance = (
            max(2 * slope / self._decay, slope * score + start)
            for slope, start in (self._variance, self._covariance)
        )
        return self._k * exp(-self._decay * score), length, sqrt(variance), covariance


def _room(mean: float, deviation: float) -> tuple[float, float]:
    """For a normal variable: the chance that it is positive, and the expectation of its positive part."""
    z = mean / deviation
    if z > 8:
        return 1.0, mean  # to 15 digits
    chance = erfc(-z / _SQRT_2) / 2
    return chance, mean * chance + deviation * exp(-z * z / 2) / _SQRT_2_PI


class _Multiple(NamedTuple):
    """A reward and a penalty that, times `scale`, are whole numbers and `factor` times those of `scores`."""

    scores: "DnaScores"
    factor: int
    scale: int


class _Dna(Significance):
    """With the length of a chance alignment taken off the end of every sequence, as blastn has it."""

    def __init__(self, multiple: _Multiple, decay: float, k: float, alpha: float, beta: float) -> None:
        """The constants are those of the reward and the penalty in lowest terms."""
        super().__init__(decay * multiple.scale / multiple.factor, k)
        self._multiple = multiple
        self._letters_per_nat = alpha / decay
        self._beta = beta
        self._search_space = lru_cache(maxsize=1024)(self._search_space_of)

    @staticmethod
    def with_gaps(multiple: _Multiple, opening: Number, extend: Number) -> "_Dna | None":
        scores, factor, scale = multiple
        gaps = float(opening * scale) / factor, float(extend * scale) / factor
        if gaps in scores.rows:
            return _Dna(multiple, *scores.rows[gaps])
        if gaps[0] < scores.prohibitive_gaps[0] or gaps[1] < scores.prohibitive_gaps[1]:
            return None
        decay, k, entropy = scores.ungapped
        if factor > 1:
            return _Dna(multiple, decay, scores.ungapped_k_of_multiples or k, decay / entropy, 0)
        return _Dna(multiple, decay, k, decay / entropy, scores.ungapped_beta)

    def evalue(self, score: float, query: int, target: int, database: Database) -> float:
        scores, _, scale = self._multiple
        if scores.rounds_down:
            score = round(score * scale, 6) // 2 * 2 / scale
        return self._k * self._search_space(query, database) * exp(-self._decay * score)

    def _search_space_of(self, query: int, database: Database) -> int:
        def space(edge: int) -> int:
            return max(0, query - edge) * max(0, database.letters - database.records * edge)

        def is_too_long(edge: int) -> bool:
            """Whether it leaves too little to search, or exceeds the best chance alignment there."""
            starts = self._k * space(edge)
            if starts < max(1, query, database.letters):
                return True
            return edge > self._letters_per_nat * log(starts) + self._beta

        longest_edge = bisect_left(range(query + 1), True, lo=1, key=is_too_long) - 1
        return max(1, space(longest_edge))


def blastp_gap_costs(table: Matrix | Identity) -> tuple[int, int] | None:
    """The gap open and extend that blastp takes with these scores when it is given none."""
    matrix = _blast_matrix(table)
    if matrix is None:
        return None
    opening, extend = matrix.default_gaps
    return opening + extend, extend


def why_no_evalues(scoring: Scoring) -> str:
    """The error for a scoring that has no `Significance`, with the nearest that have one."""
    if scoring.long_gap is not None:
        advice = "BLAST's constants are for one gap cost; drop --long-gap-open and --long-gap-extend."
    elif scoring.ambiguous:
        advice = "With --ambiguous, IUPAC codes match by chance far more often than BLAST's constants allow."
    elif matrix := _protein_matrix(scoring):
        advice = f"{matrix.name} has them with gap open/extend {_gap_costs(matrix.rows, 1)}."
    elif multiple := _dna_multiple(scoring):
        scores, unit = multiple.scores, multiple.factor / multiple.scale
        advice = (
            f"These letter scores have them with gap open/extend {_gap_costs(scores.rows, unit)}, "
            f"and {_gap_costs([scores.prohibitive_gaps], unit)} or dearer."
        )
    elif isinstance(scoring.substitution, Matrix) and scoring.substitution.name == "BLOSUM80":
        advice = "This BLOSUM80 is in thirds of a bit. BLAST's, in half bits, is --matrix NCBI-BLOSUM80."
    else:
        advice = "The default scorings of DNA and protein have them, as does every other that BLAST supports."
    return f"no constants are published for this scoring, so it has no E-values or bit scores.\n{advice}"


def _gap_costs(blast_costs: Iterable[tuple[float, float]], unit: float) -> str:
    return ", ".join(f"{(opening + extend) * unit:g}/{extend * unit:g}" for opening, extend in blast_costs)


def _protein_matrix(scoring: Scoring) -> "ProteinMatrix | None":
    return _blast_matrix(scoring.substitution) if scoring.alphabet is Alphabet.PROTEIN else None


def _blast_matrix(table: Matrix | Identity) -> "ProteinMatrix | None":
    scores = _standard_scores(table, _AMINO_ACIDS)
    if scores is None or any(score % 1 for score in scores):
        return None
    from zlib import crc32

    from alncli.model.blast_constants import PROTEIN

    checksum = crc32(" ".join(str(int(score)) for score in scores).encode())
    return next((matrix for matrix in PROTEIN if matrix.checksum == checksum), None)


def _dna_multiple(scoring: Scoring) -> _Multiple | None:
    scores = _standard_scores(scoring.substitution, _BASES) if scoring.alphabet is Alphabet.DNA else None
    if scores is None:
        return None
    reward, penalty = scores[:2]
    if reward <= 0 or scores != [reward if a == b else penalty for a in _BASES for b in _BASES]:
        return None
    from alncli.model.blast_constants import DNA

    scale = lcm(reward.as_integer_ratio()[1], penalty.as_integer_ratio()[1])
    whole_reward, whole_penalty = int(reward * scale), int(penalty * scale)
    factor = gcd(whole_reward, whole_penalty)
    known = DNA.get((whole_reward // factor, whole_penalty // factor))
    return _Multiple(known, factor, scale) if known else None


def _standard_scores(table: Matrix | Identity, letters: str) -> list[Number] | None:
    """The scores among these letters, row by row; None if they do not decide what chance alignments score."""
    if isinstance(table, Identity):
        return [table.match if a == b else table.mismatch for a in letters for b in letters]
    if not table.index.keys() >= set(letters):
        return None
    standard = [table.index[letter] for letter in letters]
    for rare in set(table.index.values()).difference(standard):
        # A letter that gains on average, as N does with --ambiguous, aligns with anything.
        in_a = sum(table.rows[rare][other] for other in standard)
        in_b = sum(table.rows[other][rare] for other in standard)
        if max(in_a, in_b) > 0:
            return None
    return [table.rows[a][b] for a in standard for b in standard]
