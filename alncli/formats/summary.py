"""The facts about an alignment that people read first, as labels and values."""

from alncli.formats.markers import similar_columns
from alncli.formats.report import Report
from alncli.formats.values import span
from alncli.model.alignment import Alignment
from alncli.model.job import SINGLE_ENDS, Ends, Mode, Problem
from alncli.model.scoring import Matrix
from alncli.model.sequence import Sequence
from alncli.model.text import counted, percent, plain_number, visible


def summary(alignment: Alignment, marker_line: str, report: Report) -> list[tuple[str, str]]:
    path = alignment.traced_path()

    def share(columns: int) -> str:
        return f"{columns}/{path.length} ({percent(columns, path.length)}%)"

    facts = [
        ("Query", _range(alignment.query, path.query_start, path.query_end)),
        ("Target", _range(alignment.target, path.target_start, path.target_end)),
        ("Scoring", describe(report)),
        (report.score_name.capitalize(), plain_number(alignment.score)),
        ("Identity", share(path.matches)),
    ]
    if (similar := similar_columns(marker_line)) > path.matches:
        facts.append(("Similarity", share(similar)))
    runs = f" in {counted(path.gap_opens, 'run')}" if path.gaps else ""
    return [*facts, ("Gaps", share(path.gaps) + runs)]


def _range(sequence: Sequence, start: int, end: int) -> str:
    extent = "{}-{}".format(*span(start, end)) if end > start else "none"
    return f"{visible(sequence.name)}, {extent} of {len(sequence)}"


def describe(report: Report) -> str:
    problem, scoring = report.problem, report.problem.scoring
    parts = [report.command, scoring.alphabet.value]
    if problem.as_distance:
        parts += [] if problem.mode is Mode.GLOBAL else [problem.mode.value]
    else:
        parts += _costs(problem)
    return ", ".join(parts + ["case ignored"] * scoring.ignore_case)


def _costs(problem: Problem) -> list[str]:
    scoring, table = problem.scoring, problem.scoring.substitution
    if isinstance(table, Matrix):
        parts = [visible(table.name)]
    else:
        parts = [f"match {plain_number(table.match)}", f"mismatch {plain_number(table.mismatch)}"]
    if scoring.gap_open == scoring.gap_extend:
        parts.append(f"gap {plain_number(scoring.gap_open)}")
    else:
        parts += f"gap open {plain_number(scoring.gap_open)}", f"extend {plain_number(scoring.gap_extend)}"
    if problem.free_ends is Ends.ALL:
        parts.append("free ends")
    elif problem.free_ends:
        parts.append("free " + " ".join(name for name, end in SINGLE_ENDS.items() if end & problem.free_ends))
    return parts
