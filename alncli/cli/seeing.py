"""The options that show how alignment works. The native core chooses the pairs; the textbook adds to them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from itertools import islice

from alncli.cli import settings
from alncli.cli.output import write
from alncli.cli.seeing_checks import asked, check_options, check_sizes
from alncli.cli.settings import Given
from alncli.engine.native_scoring import has_native_kernel
from alncli.engine.pairwise import align_all
from alncli.engine.scheduler import OnProgress
from alncli.formats import SEPARATORS, script, table
from alncli.formats.report import Report, each_alignment, render
from alncli.model.alignment import Alignment
from alncli.model.blocks import AlignmentBlock, OneAlignment
from alncli.model.job import Pairing, Selection, in_memory, sides
from alncli.model.sequence import Units
from alncli.model.table_view import TableView
from alncli.textbook.full_table import Table
from alncli.textbook.methods import GLOBAL_METHODS, with_path_of
from alncli.textbook.optimal import count_optimal, optimal_alignments
from alncli.textbook.scores import Scores
from alncli.textbook.view import view_of

_SMALL_TABLE = 1600  # cells that a page shows without being asked to

Watch = Callable[[Iterable[AlignmentBlock]], Iterator[AlignmentBlock]]


class Seeing:
    def __init__(self, given: Given, report: Report, pairing: Pairing) -> None:
        self._given, self._problem, self._format = given, report.problem, settings.format_name(given)
        self._report = replace(report, appendix=self._appendix, table_of=self._view)
        self._method = None if report.method == "auto" else report.method
        self._pairing, self._scores = in_memory(pairing), Scores(report.problem.scoring)
        self._table = lru_cache(1)(self._fill)
        self._plotted: list[Alignment] = []
        check_options(given, report.problem, self._pairing)
        check_sizes(given, report.problem, self._pairing)

    def text(self, watch: Watch, on_progress: OnProgress) -> Iterator[str]:
        blocks = watch(self._blocks(on_progress))
        separator = SEPARATORS.get(self._format)
        if separator and self._given.get("table"):
            views = filter(None, map(self._view, each_alignment(blocks)))
            yield from (
                "\n" * (index > 0) + table.numbers(view, separator) for index, view in enumerate(views)
            )
        elif separator and self._given.get("script"):
            yield (separator.join(script.HEADINGS) + "\n") * self._report.header
            yield from (
                row for alignment in each_alignment(blocks) for row in script.as_rows(alignment, separator)
            )
        else:
            yield from render(self._format, blocks, self._report)
        if self._given.get("plot"):
            self._write_plot()

    def _blocks(self, on_progress: OnProgress) -> Iterator[AlignmentBlock]:
        problem, selection = self._problem, settings.selection(self._given)
        is_native = has_native_kernel(problem)
        if not is_native:  # the core then only lists the pairs
            problem = replace(problem, scoring=replace(problem.scoring, indels=None))
        chosen = selection if is_native else Selection(score_only=True, shard=selection.shard)
        for block in align_all(self._pairing, problem, chosen, settings.resources(self._given), on_progress):
            if is_native and not asked(self._given, "optimal", "count", "method"):
                self._plotted += block if self._given.get("plot") else ()
                yield block
                continue
            for alignment in (found for usual in block for found in self._reworked(usual)):
                if is_native or _passes(alignment, selection):
                    self._plotted += [alignment] * bool(self._given.get("plot"))
                    shown = replace(alignment, path=None) if selection.score_only else alignment
                    yield OneAlignment(shown, {self._method or "table": 1})

    def _reworked(self, alignment: Alignment) -> Iterator[Alignment]:
        a, b = alignment.oriented_query(), alignment.target.units
        if self._given.get("count"):
            alignment = replace(alignment, count=count_optimal(self._table(a, b)))
        if self._method in GLOBAL_METHODS:
            found = iter([GLOBAL_METHODS[self._method](a, b, self._scores)])
        else:
            found = islice(optimal_alignments(self._table(a, b)), self._given.get("optimal") or 1)
        for answer in found:
            yield replace(
                with_path_of(answer, alignment, self._problem), cells=answer.cells if self._method else None
            )

    def _fill(self, a: Units, b: Units) -> Table:
        return Table(a, b, self._scores, self._problem.mode, self._problem.free_ends)

    def _view(self, alignment: Alignment) -> TableView | None:
        is_small = (len(alignment.query) + 1) * (len(alignment.target) + 1) <= _SMALL_TABLE
        if self._given.get("table") or (is_small and "table" in self._given and not self._given.get("hits")):
            return view_of(self._table(alignment.oriented_query(), alignment.target.units), alignment)
        return None

    def _appendix(self, alignment: Alignment, report: Report) -> Iterator[str]:
        if self._given.get("script"):
            yield from script.in_words(alignment, report)
        if self._given.get("table") and (view := self._view(alignment)):
            yield from table.drawn(view, report)

    def _write_plot(self) -> None:
        from alncli.formats.plot import dot_plot

        queries, targets = sides(self._pairing)
        a, b = (
            replace(side, tokens=self._problem.scoring.unit.tokens(side.letters))
            for side in (queries[0], targets[-1])
        )
        write([dot_plot(a, b, self._plotted, self._problem.scoring)], self._given["plot"])


def _passes(alignment: Alignment, selection: Selection) -> bool:
    path, floor = alignment.traced_path(), selection.min_score
    is_close = floor is None or -Decimal(str(alignment.score)) >= floor
    return is_close and 100 * path.matches >= (selection.min_identity or 0) * max(1, path.length)
