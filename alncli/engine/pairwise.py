"""Aligns the pairs of a job and keeps the results that were asked for."""

from collections.abc import Iterable, Iterator
from math import ceil

from alncli.engine.backend import machine, native
from alncli.engine.chunks import Chunk, chunks_of
from alncli.engine.encoding import Encoder
from alncli.engine.results import ResultBlock
from alncli.engine.scheduler import OnProgress, run_in_order
from alncli.errors import DataError, UsageError
from alncli.model.blocks import AlignmentBlock
from alncli.model.job import Mode, Pairing, Problem, Resources, Selection, Strand
from alncli.model.limits import ALL
from alncli.model.significance import NO_CONSTANTS, Significance

# Beyond every score that the limits allow, and within the kernels' range.
_FURTHEST_FLOOR = 2_100_000_000 * 10**9
# With fewer pairs, a second pass costs more than it saves.
_WORTH_TWO_PASSES = 8


def align_all(
    pairing: Pairing,
    problem: Problem,
    selection: Selection,
    resources: Resources,
    on_progress: OnProgress | None = None,
) -> Iterator[AlignmentBlock]:
    """The results in input order, block by block as they are finished."""
    significance = Significance.of(problem.scoring) if problem.mode is Mode.LOCAL else None
    _check(problem, selection, significance)
    encoder = Encoder(problem)
    aligner = _Aligner(problem, selection, resources, encoder.native_scoring.native, significance)
    done = run_in_order(chunks_of(pairing, encoder, selection), aligner.align, resources.threads, on_progress)
    if selection.top is not None or selection.whole_queries:
        done = _merge_slices(done, selection.top)
    return (ResultBlock(chunk, problem, significance) for chunk in done)


def _check(problem: Problem, selection: Selection, significance: Significance | None) -> None:
    if selection.max_evalue is not None and significance is None:
        raise UsageError(
            NO_CONSTANTS if problem.mode is Mode.LOCAL else "only local alignments have E-values"
        )
    if selection.hits is not None and problem.mode not in (Mode.LOCAL, Mode.FITTING):
        raise UsageError("--hits is for local and fitting alignment; with edit-distance, add --mode fitting")
    if selection.hits == ALL and selection.min_score is None and selection.max_evalue is None:
        option = "--max-distance" if problem.as_distance else "--min-score"
        raise UsageError(f"--hits all needs a threshold, such as {option}")


class _Aligner:
    def __init__(
        self,
        problem: Problem,
        selection: Selection,
        resources: Resources,
        scoring: native.Scoring,
        significance: Significance | None,
    ) -> None:
        self._problem, self._selection, self._significance = problem, selection, significance
        self._machine = machine()
        floor = None
        if selection.min_score is not None:
            floor = ceil(
                max(-_FURTHEST_FLOOR, min(_FURTHEST_FLOOR, selection.min_score * problem.scoring.scale))
            )
        self._floor, self._scoring, self._memory = floor, scoring, resources.max_memory // resources.threads

    def align(self, chunk: Chunk, monitor: native.Monitor) -> None:
        selection, results = self._selection, chunk.results
        batch = native.Batch(chunk.queries.codes, chunk.targets.codes, self._machine, monitor)
        if self._problem.mode is Mode.UNGAPPED:
            _check_lengths(chunk, batch)
        self._set_strands(results)
        needs_path = (
            not selection.score_only or selection.min_identity is not None or selection.hits is not None
        )
        if not needs_path or self._scores_first(chunk):
            batch.align(self._task(traceback=False), results)
            self._choose_by_score(chunk, ranks=selection.min_identity is None)
        if selection.hits is not None:
            self._set_strands(results)
            batch.find_hits(
                self._task(traceback=True, floor=self._significant_floor(chunk)), selection.hits, results
            )
        elif needs_path:
            batch.align(self._task(traceback=True), results)
            results.keep_best_strand()
        if needs_path:
            self._choose_by_path(chunk)

    def _task(self, traceback: bool, floor: int | None = None) -> native.Task:
        problem = self._problem
        floor = max((given for given in (floor, self._floor) if given is not None), default=None)
        return native.task(
            self._scoring, problem.mode.value, problem.free_ends.value, traceback, floor, self._memory
        )

    def _set_strands(self, results: native.Results) -> None:
        strand = self._problem.strand
        if strand is not Strand.FORWARD:
            results.set_strands(strand is Strand.BOTH, True)

    def _scores_first(self, chunk: Chunk) -> bool:
        """Whether a pass for the scores alone would leave much less to trace back."""
        selection = self._selection
        ranks = selection.top is not None and selection.min_identity is None
        if selection.max_evalue is not None or (
            ranks and 2 * (selection.top or 0) < len(chunk.targets.lengths)
        ):
            return True
        # The kernels for distances stop early by themselves.
        if chunk.pairs < _WORTH_TWO_PASSES or self._problem.as_distance or selection.hits is not None:
            return False
        query, target = chunk.results[0][:2]
        is_search = self._problem.mode in (Mode.LOCAL, Mode.FITTING)
        return selection.min_score is not None or (
            is_search and chunk.targets.lengths[target] > 4 * chunk.queries.lengths[query]
        )

    def _choose_by_score(self, chunk: Chunk, ranks: bool) -> None:
        chunk.results.keep_best_strand()
        self._keep_significant(chunk)
        if ranks and self._selection.top is not None:
            chunk.results.keep_best(self._selection.top)

    def _choose_by_path(self, chunk: Chunk) -> None:
        selection, results = self._selection, chunk.results
        if selection.hits is not None:
            self._keep_significant(chunk)
        if selection.min_identity is not None:
            results.keep_identity_from(ceil(selection.min_identity * 10**12), 100 * 10**12)
        if selection.top is not None:
            results.keep_best(selection.top)
        if selection.score_only:
            results.forget_path()

    def _keep_significant(self, chunk: Chunk) -> None:
        most, significance = self._selection.max_evalue, self._significance
        if most is not None and significance:
            evalues = ResultBlock(chunk, self._problem, significance).evalues(significance)
            chunk.results.keep([evalue <= most for evalue in evalues])

    def _significant_floor(self, chunk: Chunk) -> int | None:
        """No hit of the chunk's pairs that scores less is significant."""
        most, significance = self._selection.max_evalue, self._significance
        if most is None or significance is None:
            return None
        return ResultBlock(chunk, self._problem, significance).least_significant_score(significance, most)


def _check_lengths(chunk: Chunk, batch: native.Batch) -> None:
    if unequal := batch.first_unequal_pair(chunk.results):
        a, b = chunk.queries[unequal[0]], chunk.targets[unequal[1]]
        raise DataError(
            f"Hamming distance needs equal lengths, but {a.name} has length {len(a):,} and {b.name} "
            f"{len(b):,}.\n"
            "'aln edit-distance' allows gaps."
        )


def _merge_slices(chunks: Iterable[Chunk], top: int | None) -> Iterator[Chunk]:
    """Joins the chunks among which one query's targets were split."""
    earlier: Chunk | None = None
    for chunk in chunks:
        if earlier is not None:
            earlier.results.append(chunk.results)
            chunk.results = earlier.results
            if top is not None:
                chunk.results.keep_best(top)
        earlier = chunk if chunk.continues else None
        if earlier is None:
            yield chunk
