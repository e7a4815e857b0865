"""`align`, `edit_distance` and `align_many`. They keep no state, so any thread may call them at any time."""

import os
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from enum import Enum
from functools import lru_cache
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar

from alncli.api.records import Named, SequenceLike, named, numbered, pairing_of
from alncli.engine.native_scoring import has_native_kernel
from alncli.engine.pairwise import align_all
from alncli.errors import UsageError
from alncli.model.alignment import Alignment
from alncli.model.alphabet import Alphabet, Unit
from alncli.model.job import Ends, Mode, Problem, Resources, Selection, Strand, usable_cores
from alncli.model.limits import ALL, MIN_WORKING_MEMORY
from alncli.model.scoring import Number, Scoring
from alncli.scoring_choice import EditChoice, ScoringChoice, chosen, implies_dna

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Member = TypeVar("_Member", bound=Enum)
Real = int | float | Decimal


class _Options(TypedDict, total=False):
    alphabet: Literal["auto", "dna", "protein", "text"]
    ignore_case: bool
    unit: Literal["char", "word", "line"]
    ambiguous: bool
    strand: Literal["forward", "reverse", "both"]
    score_only: bool
    max_memory: int


class ScoreOptions(_Options, total=False):
    match: Real
    mismatch: Real
    matrix: str
    gap: Real
    gap_open: Real
    gap_extend: Real
    preset: Literal["emboss"]
    free_ends: str


class EditOptions(_Options, total=False):
    insert_cost: Real
    delete_cost: Real
    substitute_cost: Real
    costs: str


class BatchOptions(ScoreOptions, EditOptions, total=False):
    top: int
    hits: int | Literal["all"]
    min_score: Real
    max_distance: Real
    min_identity: Real
    max_evalue: Real
    threads: int


def align(
    a: SequenceLike,
    b: SequenceLike,
    mode: Literal["global", "local", "fitting"] = "global",
    **options: "Unpack[ScoreOptions]",
) -> Alignment:
    """The best alignment of the query `a` with the target `b`. The options are those of the command line."""
    _check_names(options, ScoreOptions.__annotations__)
    return next(
        _run(iter([named(a, "a")]), iter([named(b, "b")]), mode, False, False, {**options, "threads": 1})
    )


def edit_distance(
    a: SequenceLike,
    b: SequenceLike,
    mode: Literal["global", "fitting", "prefix"] = "global",
    **options: "Unpack[EditOptions]",
) -> Alignment:
    """The cheapest edits that turn `a` into `b`; the result's `distance` is their cost.

    Two plain strings are compared as text, unless the options say that they are DNA or protein.
    """
    _check_names(options, EditOptions.__annotations__)
    is_text = isinstance(a, str) and isinstance(b, str) and not implies_dna(options)
    given = {"alphabet": "text" if is_text else "auto", **options, "threads": 1}
    return next(_run(iter([named(a, "a")]), iter([named(b, "b")]), mode, True, False, given))


def align_many(
    queries: Iterable[SequenceLike],
    targets: Iterable[SequenceLike] | None = None,
    mode: Literal["global", "local", "fitting", "prefix"] = "global",
    *,
    distance: bool = False,
    paired: bool = False,
    **options: "Unpack[BatchOptions]",
) -> Iterator[Alignment]:
    """Every query against every target, in order, reading the queries as they are needed.

    With `paired`, query i meets only target i; without targets, each query meets every later one.
    With `distance`, the results are edit distances.
    """
    others = (
        ScoreOptions if distance else EditOptions
    ).__annotations__.keys() - _Options.__annotations__.keys()
    _check_names(
        options, BatchOptions.__annotations__.keys() - others - {"min_score" if distance else "max_distance"}
    )
    return _run(
        numbered(queries, "a"),
        None if targets is None else numbered(targets, "b"),
        mode,
        distance,
        paired,
        options,
    )


def _run(
    queries: Iterator[Named],
    targets: Iterator[Named] | None,
    mode: str,
    distance: bool,
    paired: bool,
    options: Mapping[str, Any],
) -> Iterator[Alignment]:
    given = {name: _exact(value) for name, value in options.items() if value is not None}
    modes = (Mode.GLOBAL, Mode.FITTING, Mode.PREFIX if distance else Mode.LOCAL)
    choice = chosen(EditChoice, given) if distance else chosen(ScoringChoice, given)
    pairing, alphabet = pairing_of(queries, targets, paired, _alphabet(given))
    if "free_ends" in given and mode != "global":
        raise UsageError("free_ends is for global alignment")
    problem = Problem(
        _member("mode", mode, modes),
        _scoring(choice, alphabet),
        choice.ends() if isinstance(choice, ScoringChoice) and mode == "global" else Ends.NONE,
        distance,
        _member("strand", given.get("strand", "forward"), Strand),
    )
    if not has_native_kernel(problem):
        raise UsageError("insertion costs that differ by letter need mode='global'")
    resources = Resources(
        _count(given, "threads") or usable_cores(),
        max(MIN_WORKING_MEMORY, given.get("max_memory", Resources.max_memory)),
    )
    return chain.from_iterable(align_all(pairing, problem, _selection(given), resources))


def _check_names(options: Mapping[str, object], known: Iterable[str]) -> None:
    if unknown := options.keys() - known:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")


def _exact(value: object) -> Any:
    """0.1 means a tenth, not the nearest binary fraction."""
    if not isinstance(value, float):
        return value
    if value != value or abs(value) == float("inf"):
        raise UsageError("scores, costs and thresholds must be finite numbers")
    return Decimal(repr(float(value)))


def _member(option: str, value: str, members: Iterable[_Member]) -> _Member:
    by_value = {member.value: member for member in members}
    if value not in by_value:
        raise UsageError(f"{option} cannot be {value!r}; choose from {', '.join(by_value)}")
    return by_value[value]


def _alphabet(given: Mapping[str, Any]) -> Alphabet | None:
    if given.get("alphabet", "auto") != "auto":
        return _member("alphabet", given["alphabet"], Alphabet)
    if _member("unit", given.get("unit", "char"), Unit) is not Unit.CHAR:
        return Alphabet.TEXT
    return Alphabet.DNA if implies_dna(given) else None


def _scoring(choice: ScoringChoice | EditChoice, alphabet: Alphabet) -> Scoring:
    # A file may change between calls.
    reads_file = (
        choice.costs if isinstance(choice, EditChoice) else choice.matrix and os.path.exists(choice.matrix)
    )
    return choice.scoring(alphabet) if reads_file else _remembered_scoring(choice, alphabet)


@lru_cache(maxsize=32)
def _remembered_scoring(choice: ScoringChoice | EditChoice, alphabet: Alphabet) -> Scoring:
    return choice.scoring(alphabet)


def _count(given: Mapping[str, Any], option: str) -> int | None:
    value = ALL if option == "hits" and given.get(option) == "all" else given.get(option)
    if value is not None and not (isinstance(value, int) and 1 <= value <= ALL):
        raise UsageError(f"{option} must be a whole number from 1 up, not {value!r}")
    return value


def _selection(given: Mapping[str, Any]) -> Selection:
    floor: Number | None = -given["max_distance"] if "max_distance" in given else given.get("min_score")
    evalue = float(given["max_evalue"]) if "max_evalue" in given else None
    return Selection(
        given.get("score_only", False),
        _count(given, "top"),
        floor,
        given.get("min_identity"),
        evalue,
        _count(given, "hits"),
    )
