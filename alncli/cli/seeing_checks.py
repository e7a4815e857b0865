"""What the options that show how alignment works cannot take, refused before any work is done."""

from alncli.cli import settings
from alncli.cli.settings import Given
from alncli.engine.native_scoring import has_native_kernel
from alncli.errors import UsageError
from alncli.formats import SEPARATORS
from alncli.formats.script import check_length
from alncli.model.alphabet import Unit
from alncli.model.job import Grid, Mode, Pairing, Problem, Strand, Triangle, sides
from alncli.model.limits import MAX_SHOWN_TABLE_CELLS
from alncli.textbook.methods import check_method, check_size

_UNEVEN = "a fitting or prefix distance whose insertion costs differ by letter"


def asked(given: Given, *names: str) -> list[str]:
    """Those of the options that were given."""
    return [f"--{name}" for name in names if given.get(name) not in (None, False, "auto")]


def check_options(given: Given, problem: Problem, pairing: Pairing) -> None:
    format_name = settings.format_name(given)
    is_values = format_name in SEPARATORS
    if format_name != "pretty" and not is_values:
        _refuse(asked(given, "script") + asked(given, "table") * (format_name != "html"), f"-f {format_name}")
    if format_name == "sam":
        _refuse(asked(given, "optimal"), "-f sam")
    if given.get("script") and is_values:
        _refuse(asked(given, "table"), f"--script in one {format_name} file")
    if given["score_only"]:
        _refuse(asked(given, "table", "script", "optimal", "plot"), "--score-only")
    if given.get("hits"):
        _refuse(asked(given, "table", "optimal", "count", "method"), "--hits")
    if given.get("optimal"):
        _refuse(asked(given, "method"), "--optimal")
    if not has_native_kernel(problem):
        _refuse(asked(given, "top", "hits") + ["--strand"] * (problem.strand is not Strand.FORWARD), _UNEVEN)
    records_a_side = 2 if isinstance(pairing, Triangle) else 1
    if given.get("plot") and any(len(side) != records_a_side for side in sides(pairing)):
        raise UsageError("--plot draws a single pair; for several, use -f html")


def _refuse(options: list[str], other: str) -> None:
    if options:
        raise UsageError(f"{options[0]} cannot be used with {other}")


def check_sizes(given: Given, problem: Problem, pairing: Pairing) -> None:
    n, m = _largest_pair(pairing, problem.scoring.unit)
    if given.get("table"):
        check_size("--table", n, m, MAX_SHOWN_TABLE_CELLS)
    if given.get("script") and problem.mode is not Mode.LOCAL:
        check_length(max(n, m) if problem.mode is Mode.GLOBAL else n)
    if asked(given, "method"):
        check_method(given["method"], problem, n, m)
    for what in asked(given, "optimal", "count") + [_UNEVEN] * (not has_native_kernel(problem)):
        check_size(what, n, m)


def _largest_pair(pairing: Pairing, unit: Unit) -> tuple[int, int]:
    queries, targets = ([len(unit.tokens(text) or text) for text in side.letters] for side in sides(pairing))
    if isinstance(pairing, Grid):
        return max(queries), max(targets)
    if isinstance(pairing, Triangle):
        return max(queries), sorted(queries)[-2]
    return max(
        zip(queries, targets, strict=True), key=lambda lengths: max(1, lengths[0]) * max(1, lengths[1])
    )
