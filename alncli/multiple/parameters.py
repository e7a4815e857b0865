"""The odds that the model gives to pairs of letters and to gaps, and the words of the k-mer distance."""

from dataclasses import dataclass
from itertools import product
from math import exp, fsum

from alncli.engine.backend import native
from alncli.inputs.matrices import load_matrix
from alncli.model.alphabet import AMINO_ACIDS_OF, BASES_OF, DNA_LETTERS, PROTEIN_LETTERS, Alphabet, as_dna


@dataclass(frozen=True)
class Parameters:
    """Scores and costs are natural logarithms of odds. Gap costs are for a short and for a long gap."""

    alphabet: Alphabet
    letters: str
    # An ambiguous or rare letter has the mean odds of those that it stands for.
    stand_ins: dict[str, str]
    # A pair of letters scores its entries in these matrices, each times its factor, plus the bonus.
    matrices: dict[str, float]
    match_bonus: float
    gap_open: tuple[float, float]
    gap_extend: tuple[float, float]
    overhang: float  # for each end of a sequence that is left unaligned
    unrelated: float  # for matching nothing at all
    # A gap's extra cost if its first letter is among these, and again if its last is.
    edge_costs: dict[str, float]
    # Letters that count as the same in a word; any others join the first class.
    word_classes: tuple[str, ...]
    word_length: int

    def model(self) -> native.Model:
        edge_cost_of = {letter: cost for letters, cost in self.edge_costs.items() for letter in letters}
        return native.Model(
            self._pair_odds(),
            [exp(-cost) for cost in self.gap_open],
            [exp(-cost) for cost in self.gap_extend],
            [exp(-edge_cost_of.get(letter, 0)) for letter in self.letters],
            exp(-self.overhang),
            exp(-self.unrelated),
        )

    def encoded(self, letters: str) -> bytes:
        """Each letter as its index in `self.letters`."""
        if self.alphabet is Alphabet.DNA:
            letters = as_dna(letters)
        codes = bytes.maketrans(self.letters.encode(), bytes(range(len(self.letters))))
        return letters.encode().translate(codes)

    def class_numbers(self) -> list[int]:
        """For each letter, the index of its word class."""
        number_of = {letter: number for number, letters in enumerate(self.word_classes) for letter in letters}
        return [number_of.get(letter, 0) for letter in self.letters]

    def _pair_odds(self) -> list[list[float]]:
        meanings = [self.stand_ins.get(letter, letter) for letter in self.letters]
        plain_letters = set("".join(meanings))
        scores = dict.fromkeys(product(plain_letters, repeat=2), self.match_bonus)
        for name, factor in self.matrices.items():
            matrix = load_matrix(name, self.alphabet)
            for a, b in scores:
                scores[a, b] += factor * float(matrix.rows[matrix.index[a]][matrix.index[b]])

        def mean_odds(xs: str, ys: str) -> float:
            return fsum(exp(scores[pair]) for pair in product(xs, ys)) / (len(xs) * len(ys))

        return [[mean_odds(xs, ys) for ys in meanings] for xs in meanings]


PROTEIN = Parameters(
    Alphabet.PROTEIN,
    PROTEIN_LETTERS,
    stand_ins={**AMINO_ACIDS_OF, "O": "K", **dict.fromkeys("X*", PROTEIN_LETTERS[:20])},
    matrices={"GONNET1992": 0.145, "BLOSUM62": 0.108, "JOHNSON": 0.067},
    match_bonus=0.14,
    gap_open=(3.94, 7.63),
    gap_extend=(0.32, 0.0025),
    overhang=2.46,
    unrelated=16.0,
    edge_costs={"VILFWYC": 0.57, "PDNG": -0.57},
    word_classes=("AST", "C", "DN", "EQ", "FY", "G", "H", "ILMV", "KR", "P", "W"),
    word_length=4,
)

DNA = Parameters(
    Alphabet.DNA,
    DNA_LETTERS,
    stand_ins=BASES_OF,
    matrices={"NUC.4.4": 0.23},
    match_bonus=-0.1,
    gap_open=(3.8, 8.0),
    gap_extend=(0.4, 0.005),
    overhang=3.0,
    unrelated=0.0,
    edge_costs={},
    word_classes=("A", "C", "G", "T"),
    word_length=8,
)

PARAMETERS_OF = {Alphabet.PROTEIN: PROTEIN, Alphabet.DNA: DNA}
