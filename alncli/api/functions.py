"""`align`, `edit_distance` and `align_many`. They keep no state, so any thread may call them at any time."""

import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Literal

from alncli.api.records import SequenceLike, named, numbered, pairing_of
from alncli.errors import AlnWarning
from alncli.formats import OBJECTS
from alncli.formats.report import Report
from alncli.model.alignment import Alignment
from alncli.model.alphabet import Alphabet
from alncli.model.commands import Command
from alncli.model.events import AlignmentBlock, Note, Plot, Progress
from alncli.model.sequence import Sequence
from alncli.request.options import OPTIONS, BatchOptions, EditOptions, ScoreOptions
from alncli.request.request import Request
from alncli.request.values import Choice
from alncli.run.pairs import align_pairs
from alncli.run.reading import likely_alphabet

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SCORED_MODES = Choice.among((Command.GLOBAL, Command.FITTING, Command.LOCAL))
_FOR_SCORES = ScoreOptions.__annotations__.keys()
_FOR_DISTANCES = EditOptions.__annotations__.keys()
_FOR_BATCHES = BatchOptions.__annotations__.keys() - _FOR_SCORES - _FOR_DISTANCES


def align(
    a: SequenceLike,
    b: SequenceLike,
    mode: Literal["global", "local", "fitting"] = "global",
    **options: "Unpack[ScoreOptions]",
) -> Alignment:
    """The best alignment of the query `a` with the target `b`. The options are those of the command line."""
    _check_names(options, _FOR_SCORES)
    request = _request(mode, False, {**options, "threads": 1})
    (alignment,) = _results(request, iter([named(a, "a")]), iter([named(b, "b")]))
    return alignment


def edit_distance(
    a: SequenceLike,
    b: SequenceLike,
    mode: Literal["global", "fitting", "prefix"] = "global",
    **options: "Unpack[EditOptions]",
) -> Alignment:
    """The cheapest edits that turn `a` into `b`; the result's `distance` is their cost.

    Two plain strings are compared as text, unless the options say that they are DNA or protein.
    """
    _check_names(options, _FOR_DISTANCES)
    request = _request(mode, True, {**options, "threads": 1})
    is_text = isinstance(a, str) and isinstance(b, str) and "alphabet" not in options
    (alignment,) = _results(request, iter([named(a, "a")]), iter([named(b, "b")]), is_text)
    return alignment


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
    if distance:
        _check_names(options, _FOR_DISTANCES | _FOR_BATCHES - {"min_score"})
    else:
        _check_names(options, _FOR_SCORES | _FOR_BATCHES - {"max_distance"})
    request = _request(mode, distance, {**options, "paired": paired})
    return _results(request, numbered(queries, "a"), None if targets is None else numbered(targets, "b"))


def _check_names(options: Mapping[str, object], known: Iterable[str]) -> None:
    if unknown := options.keys() - known:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")


def _request(mode: str, distance: bool, options: Mapping[str, object]) -> Request:
    if distance:
        command: object = Command.EDIT_DISTANCE
        options = {**options, "mode": mode}
    else:
        command = _SCORED_MODES.accept("mode", mode)
    values = {
        name: OPTIONS[name].kind.accept(name, value) for name, value in options.items() if value is not None
    }
    return Request.of(Command(command), (), values | {"format": OBJECTS})


def _results(
    request: Request, queries: Iterator[Sequence], targets: Iterator[Sequence] | None, is_text: bool = False
) -> Iterator[Alignment]:
    alphabet = request.alphabet(has_strings=True) or (Alphabet.TEXT if is_text else None)
    likely = likely_alphabet(request)
    events = align_pairs(
        request, lambda note: pairing_of(queries, targets, request.reading.paired, alphabet, likely, note)
    )
    results = _warning_of_notes(events)
    # The report comes first. Waiting for it here makes bad options fail at the call.
    next(results)
    return (alignment for block in results if not isinstance(block, Report) for alignment in block)


def _warning_of_notes(
    events: Iterator[Report | AlignmentBlock | Plot | Progress | Note],
) -> Iterator[Report | AlignmentBlock]:
    for event in events:
        if isinstance(event, Note):
            warn(event.text)
        elif not isinstance(event, Progress | Plot):
            yield event


def warn(text: str) -> None:
    """Blames the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith("alncli."):
        frame = frame.f_back
        level += 1
    warnings.warn(text, AlnWarning, stacklevel=level)
