"""What `aln score` does."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from alncli.cli import settings
from alncli.cli.output import write
from alncli.cli.progress import ProgressBar
from alncli.cli.settings import Given
from alncli.engine.encoding import Encoder
from alncli.engine.pairwise import align_all
from alncli.errors import DataError
from alncli.formats.report import Report, each_alignment, render
from alncli.formats.sums import sum_of_pairs_text, sum_term_by_term
from alncli.inputs import read_records
from alncli.model.alignment import Alignment, unscaled
from alncli.model.blocks import OneAlignment
from alncli.model.job import Mode, Problem, Resources, Selection, Triangle
from alncli.model.sequence import SequenceBlock
from alncli.scoring_choice import ScoringChoice, chosen
from alncli.textbook.written import path_of, sum_of_pairs, terms


def score_alignment(given: Given) -> None:
    format_name, choice = settings.format_name(given), chosen(ScoringChoice, given)
    rows, alphabet = read_records(
        settings.sources(given, "score"), replace(settings.read_options(given), keep_gaps=True)
    )
    _check_rows(rows)
    problem = Problem(Mode.GLOBAL, choice.scoring(alphabet), choice.ends())
    records = SequenceBlock(rows.names, [row.replace("-", "") for row in rows.letters])
    report = settings.report(given, "score", problem)
    if len(rows) == 2:
        text = _pair(rows.letters, records, format_name, report)
    else:
        Encoder(problem).targets(records)  # names a letter that the matrix lacks
        text = sum_of_pairs_text(rows.letters, sum_of_pairs(rows.letters, problem), format_name, report)
    write(text, given["output"])


def _check_rows(rows: SequenceBlock) -> None:
    if len(rows) < 2:
        raise DataError("an alignment needs at least two rows, but there is only one")
    for name, row in zip(rows.names, rows.letters, strict=True):
        if len(row) != len(rows.letters[0]):
            raise DataError(
                f"the rows of an alignment must have the same length, but {rows.names[0]} has "
                f"{len(rows.letters[0]):,} columns and {name} has {len(row):,}.\nWrite gaps as -, _ or a "
                "full stop."
            )


def _pair(rows: list[str], records: SequenceBlock, format_name: str, report: Report) -> Iterator[str]:
    problem = report.problem
    with ProgressBar() as bar:
        (best,) = each_alignment(
            align_all(Triangle(records), problem, Selection(score_only=True), Resources(), bar.update)
        )
    written = Alignment(
        best.query, best.target, 0, path_of(rows[0], rows[1], problem.scoring), optimum=best.score
    )
    parts, scale = list(terms(written, problem)), problem.scoring.scale
    written = replace(written, score=unscaled(int(sum(value for _, value in parts) * scale), scale))
    report = replace(report, appendix=partial(sum_term_by_term, parts), targets=records.part(1, 2))
    return render(format_name, [OneAlignment(written)], report)
