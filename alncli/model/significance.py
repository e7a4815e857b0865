"""E-values and bit scores of local alignments, for the scorings that NCBI has published constants for."""

from dataclasses import dataclass
from functools import lru_cache
from math import erfc, exp, log, pi, sqrt
from typing import NamedTuple

from alncli.model.alphabet import Alphabet
from alncli.model.scoring import Identity, Scoring


class Spread(NamedTuple):
    """How the length of a chance alignment varies with its score, with gaps and without."""

    variance: float
    covariance: float
    ungapped_alpha: float
    ungapped_variance: float


class Constants(NamedTuple):
    decay: float  # lambda
    k: float
    # A chance alignment with score S is about alpha * S + beta letters long.
    alpha: float
    beta: float
    spread: Spread | None = None


# The figures are from blast_stat.c in NCBI's toolkit. The keys give gap costs as BLAST does: what a gap costs
# besides its letters, then each letter. Biopython's BLOSUM80 is in other units than NCBI's, so it has no row.
_PROTEIN = {
    ("BLOSUM62", 11, 1): Constants(0.267, 0.041, 1.9, -30, Spread(42.6028, 43.6362, 0.7916, 4.96466)),
    ("BLOSUM45", 15, 2): Constants(0.203, 0.041, 1.7, -31, Spread(44.8257, 45.0604, 0.9113, 9.61106)),
    ("BLOSUM45", 14, 2): Constants(0.195, 0.032, 1.9, -36),
    ("BLOSUM50", 13, 2): Constants(0.193, 0.035, 1.6, -32, Spread(42.0595, 42.4716, 0.6895, 5.38831)),
    ("BLOSUM90", 10, 1): Constants(0.290, 0.075, 1.04, -15, Spread(11.4839, 12.2698, 0.4434, 1.37776)),
    ("PAM30", 9, 1): Constants(0.294, 0.11, 0.48, -6, Spread(2.46392, 3.18615, 0.1938, 0.161818)),
    ("PAM70", 10, 1): Constants(0.291, 0.091, 0.71, -9, Spread(6.00297, 6.71657, 0.3250, 0.633439)),
    ("PAM250", 14, 2): Constants(0.182, 0.024, 2.5, -53, Spread(96.3151, 96.7568, 0.98, 11.7543)),
    ("PAM250", 15, 2): Constants(0.191, 0.031, 2.2, -44),
}
_DNA = {
    ("2/-3", 5, 2): Constants(0.625, 0.41, 0.8, -2),
    ("2/-3", 4, 4): Constants(0.63, 0.42, 0.75, -2),
    ("2/-3", 6, 2): Constants(0.63, 0.42, 0.75, -2),
    ("2/-3", 2, 4): Constants(0.615, 0.37, 0.85, -3),
    ("2/-3", 3, 3): Constants(0.615, 0.37, 0.9, -3),
    ("2/-3", 4, 2): Constants(0.61, 0.35, 0.9, -3),
    ("2/-3", 2, 2): Constants(0.515, 0.14, 1.55, -9),
    ("2/-3", 0, 4): Constants(0.55, 0.21, 1.2, -5),
    ("1/-2", 0, 2.5): Constants(1.28, 0.46, 1.5, -2),
    ("1/-2", 2, 2): Constants(1.33, 0.62, 1.2, 0),
    ("1/-2", 1, 2): Constants(1.30, 0.52, 1.4, -2),
    ("1/-2", 0, 2): Constants(1.19, 0.34, 1.8, -3),
    ("1/-2", 3, 1): Constants(1.32, 0.57, 1.3, -1),
    ("1/-2", 2, 1): Constants(1.29, 0.49, 1.4, -1),
    ("1/-2", 1, 1): Constants(1.14, 0.26, 2.2, -5),
    ("1/-3", 0, 3.5): Constants(1.374, 0.711, 1.05, 0),
    ("1/-3", 2, 2): Constants(1.37, 0.70, 1.1, 0),
    ("1/-3", 1, 2): Constants(1.35, 0.64, 1.2, -1),
    ("1/-3", 0, 2): Constants(1.25, 0.42, 1.5, -2),
    ("1/-3", 2, 1): Constants(1.34, 0.60, 1.2, -1),
    ("1/-3", 1, 1): Constants(1.21, 0.34, 1.7, -2),
}
_SAME_AS = {"BLASTP": "BLOSUM62", "BLASTN": "2/-3", "MEGABLAST": "1/-2"}

NO_CONSTANTS = (
    "no constants are published for this scoring, so it has no E-values or bit scores.\n"
    "The default scorings of DNA and protein have them; the manual lists the others."
)


class Database(NamedTuple):
    """All the targets that a query is searched against."""

    letters: int
    records: int


@dataclass(frozen=True)
class Significance:
    constants: Constants
    gap_open: float
    # With a match of 2, the constants were fitted to even scores, and BLAST rounds odd ones down.
    rounds_down: bool

    @staticmethod
    def of(scoring: Scoring) -> "Significance | None":
        table = scoring.substitution
        name = (
            f"{float(table.match):g}/{float(table.mismatch):g}" if isinstance(table, Identity) else table.name
        )
        name = _SAME_AS.get(name, name)
        rows: dict[tuple[str, int, float], Constants] = {}
        rows.update(
            {Alphabet.DNA: _DNA.items(), Alphabet.PROTEIN: _PROTEIN.items()}.get(scoring.alphabet, ())
        )
        found = (row for key, row in rows.items() if key == (name, scoring.opening, scoring.gap_extend))
        constants = next(found, None)
        return constants and Significance(constants, float(scoring.gap_open), name == "2/-3")

    def bits(self, score: float) -> float:
        return (self.constants.decay * score - log(self.constants.k)) / log(2)

    def evalue(self, score: float, query: int, target: int, database: Database) -> float:
        """For a query and a target of these lengths."""
        constants = self.constants
        if constants.spread:
            area = self._area(constants.spread, score, query, target) * database.letters / max(1, target)
        else:
            area = _effective_space(constants, query, database)
        return constants.k * area * exp(-constants.decay * (score // 2 * 2 if self.rounds_down else score))

    def _area(self, spread: Spread, score: float, query: int, target: int) -> float:
        """How many cells a chance alignment has room to start in (Spouge's correction)."""
        decay, alpha, gaps = self.constants.decay, self.constants.alpha, 2 * self.gap_open
        length = alpha * score + gaps * (spread.ungapped_alpha - alpha)
        variance, covariance = (
            max(2 * slope / decay, slope * score + gaps * (spread.ungapped_variance - slope))
            for slope in (spread.variance, spread.covariance)
        )
        (query_fits, query_room), (target_fits, target_room) = (
            _room(query - length, variance),
            _room(target - length, variance),
        )
        return query_room * target_room + covariance * query_fits * target_fits


def _room(mean: float, variance: float) -> tuple[float, float]:
    """For a normal variable: the chance that it is positive, and the expectation of its positive part."""
    z = mean / sqrt(variance)
    chance = erfc(-z / sqrt(2)) / 2
    return chance, mean * chance + sqrt(variance / (2 * pi)) * exp(-z * z / 2)


@lru_cache(maxsize=1024)
def _effective_space(constants: Constants, query: int, database: Database) -> float:
    """The search space less the length of a chance alignment at the end of every sequence."""

    def space(edge: int) -> int:
        return max(0, query - edge) * max(0, database.letters - database.records * edge)

    def is_affordable(edge: int) -> bool:
        if constants.k * space(edge) < max(1, query, database.letters):
            return False
        return edge <= constants.alpha / constants.decay * log(constants.k * space(edge)) + constants.beta

    edge = 0
    while is_affordable(edge + 1):
        edge += 1
    return max(1, space(edge))
