"""From what the user asked for, and the alphabet's defaults, to a complete scoring."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from alncli.errors import UsageError
from alncli.model.alphabet import DNA_LETTERS, Alphabet, Unit, share_a_base
from alncli.model.job import SINGLE_ENDS, Ends
from alncli.model.scoring import Identity, Indels, Matrix, Number, Scoring, magnitude
from alncli.model.text import plain_number


class _Defaults(NamedTuple):
    matrix: str | None
    identity: Identity  # fills in for whichever of match and mismatch is not given
    gap_open: Number
    gap_extend: Number


_DEFAULTS = {
    (None, Alphabet.DNA): _Defaults("BLASTN", Identity(2, -3), 7, 2),
    (None, Alphabet.PROTEIN): _Defaults("BLOSUM62", Identity(1, -1), 12, 1),
    (None, Alphabet.TEXT): _Defaults(None, Identity(1, -1), 1, 1),
    ("emboss", Alphabet.DNA): _Defaults("EDNAFULL", Identity(5, -4), 10, Decimal("0.5")),
    ("emboss", Alphabet.PROTEIN): _Defaults("BLOSUM62", Identity(1, -1), 10, Decimal("0.5")),
}

_ENDS = {"none": Ends.NONE, "all": Ends.ALL, **SINGLE_ENDS}


@dataclass(frozen=True)
class ScoringChoice:
    """None leaves a value to the preset, or else to the alphabet. Penalties may have either sign."""

    match: Number | None = None
    mismatch: Number | None = None
    matrix: str | None = None
    gap: Number | None = None
    gap_open: Number | None = None
    gap_extend: Number | None = None
    preset: str | None = None
    free_ends: str | None = None
    ignore_case: bool = False
    unit: str = "char"
    ambiguous: bool = False

    def __post_init__(self) -> None:
        if self.matrix is not None and (self.match is not None or self.mismatch is not None):
            raise UsageError("give either --matrix or --match and --mismatch, not both")
        if self.matrix is not None and self.ambiguous:
            raise UsageError(
                "give either --matrix or --ambiguous, not both: a matrix scores IUPAC codes itself"
            )
        if self.gap is not None and (self.gap_open is not None or self.gap_extend is not None):
            raise UsageError("give either --gap or --gap-open and --gap-extend, not both")
        if self.preset not in (None, "emboss"):
            raise UsageError(f"there is no preset {self.preset!r}; the only one is 'emboss'")
        self.ends()

    def ends(self) -> Ends:
        if self.free_ends is None:
            return Ends.ALL if self.preset == "emboss" else Ends.NONE
        ends = Ends.NONE
        for name in self.free_ends.lower().split(","):
            if name.strip() not in _ENDS:
                raise UsageError(f"--free-ends does not know {name!r}; choose from {', '.join(_ENDS)}")
            ends |= _ENDS[name.strip()]
        return ends

    def scoring(self, alphabet: Alphabet) -> Scoring:
        defaults = _DEFAULTS.get((self.preset, alphabet))
        if defaults is None:
            raise UsageError(
                f"--preset {self.preset} is for DNA and protein, but the input is text; see --alphabet"
            )
        folds_case = _folds_case(self.ignore_case, alphabet)
        return Scoring(
            alphabet,
            self._substitution(defaults, alphabet, folds_case),
            magnitude(_first_given(self.gap_open, self.gap, default=defaults.gap_open)),
            magnitude(_first_given(self.gap_extend, self.gap, default=defaults.gap_extend)),
            folds_case,
            Unit(self.unit),
            self.ambiguous,
        )

    def _substitution(self, defaults: _Defaults, alphabet: Alphabet, folds_case: bool) -> Matrix | Identity:
        matrix = defaults.matrix if self.matrix is None else self.matrix
        if matrix is not None and self.match is None and self.mismatch is None and not self.ambiguous:
            from alncli.inputs.matrices import load_matrix

            table = load_matrix(matrix, alphabet)
            return table.without_case() if folds_case else table
        identity = Identity(
            _first_given(self.match, default=defaults.identity.match),
            -magnitude(_first_given(self.mismatch, default=defaults.identity.mismatch)),
        )
        return _ambiguous_matrix(identity, alphabet) if self.ambiguous else identity


@dataclass(frozen=True)
class EditChoice:
    """The costs of edits. Each is 1 unless it is given, singly or in a file."""

    insert_cost: Number | None = None
    delete_cost: Number | None = None
    substitute_cost: Number | None = None
    costs: str | None = None
    ignore_case: bool = False
    unit: str = "char"
    ambiguous: bool = False

    def __post_init__(self) -> None:
        singles = (self.insert_cost, self.delete_cost, self.substitute_cost)
        if self.costs is not None and (self.ambiguous or singles != (None, None, None)):
            raise UsageError(
                "--costs gives every cost, so it goes with no other cost and not with --ambiguous"
            )

    def scoring(self, alphabet: Alphabet) -> Scoring:
        folds_case = _folds_case(self.ignore_case, alphabet)
        substitution, indels = (
            self._singles(alphabet) if self.costs is None else _from_file(self.costs, alphabet, folds_case)
        )
        gaps = Indels.values(indels.delete) | Indels.values(indels.insert)
        gap = min(gaps) if len(gaps) == 1 else 0
        return Scoring(
            alphabet,
            substitution,
            gap,
            gap,
            folds_case,
            Unit(self.unit),
            self.ambiguous,
            indels if len(gaps) > 1 else None,
        )

    def _singles(self, alphabet: Alphabet) -> tuple[Matrix | Identity, Indels]:
        insert, delete, substitute = (
            magnitude(_first_given(cost, default=1))
            for cost in (self.insert_cost, self.delete_cost, self.substitute_cost)
        )
        identity = Identity(0, -substitute)
        return _ambiguous_matrix(identity, alphabet) if self.ambiguous else identity, Indels(delete, insert)


_Choice = TypeVar("_Choice", ScoringChoice, EditChoice)


def chosen(kind: type[_Choice], given: Mapping[str, Any]) -> _Choice:
    """From those of the options that this kind of choice takes."""
    return kind(**{field.name: given[field.name] for field in fields(kind) if field.name in given})


def implies_dna(given: Mapping[str, object]) -> bool:
    """Without this hint, a primer that is rich in IUPAC codes would pass for a protein."""
    return bool(given.get("ambiguous")) or given.get("strand") not in (None, "forward")


def common_subsequence(alphabet: Alphabet, ignore_case: bool, unit: Unit) -> Scoring:
    return Scoring(alphabet, Identity(1, -1), 0, 0, _folds_case(ignore_case, alphabet), unit)


def _folds_case(ignore_case: bool, alphabet: Alphabet) -> bool:
    return ignore_case and alphabet is Alphabet.TEXT


def _from_file(path: str, alphabet: Alphabet, folds_case: bool) -> tuple[Matrix, Indels]:
    from alncli.inputs.matrices import load_costs

    costs = load_costs(path, alphabet)
    costs = costs.without_case() if folds_case else costs
    letters, rows = costs.letters[:-1], costs.rows[:-1]
    delete = {letter: row[-1] for letter, row in zip(letters, rows, strict=True)}
    scores = tuple(tuple(-cost for cost in row[:-1]) for row in rows)
    return Matrix(costs.name, letters, scores), Indels(
        delete, dict(zip(letters, costs.rows[-1], strict=False))
    )


def _ambiguous_matrix(scores: Identity, alphabet: Alphabet) -> Matrix:
    if alphabet is not Alphabet.DNA:
        raise UsageError(f"--ambiguous is for DNA, but the input is {alphabet.value}; see --alphabet")
    rows = tuple(
        tuple(scores.match if share_a_base(a, b) else scores.mismatch for b in DNA_LETTERS)
        for a in DNA_LETTERS
    )
    return Matrix(
        f"match {plain_number(scores.match)}, mismatch {plain_number(scores.mismatch)}", DNA_LETTERS, rows
    )


def _first_given(*values: Number | None, default: Number) -> Number:
    return next((value for value in values if value is not None), default)
