"""Aligns the pairs of a job and keeps the results that were asked for."""

from collections.abc import Iterable, Iterator
from math import ceil

from alncli.engine.backend import machine, native
from alncli.engine.chunks import Chunk, chunks_of
from alncli.engine.encoding import Encoder, native_scoring
from alncli.engine.results import ResultBlock
from alncli.engine.scheduler import OnProgress, run_in_order
from alncli.model.alignment import AlignmentBlock
from alncli.model.job import Mode, Pairing, Problem, Resources, Selection

# Beyond every score that the limits allow, and within the kernels' range.
_FURTHEST_FLOOR = 2_100_000_000 * 10**9


def align_all(
    pairing: Pairing,
    problem: Problem,
    selection: Selection,
    resources: Resources,
    on_progress: OnProgress | None = None,
) -> Iterator[AlignmentBlock]:
    """The results in input order, block by block as they are finished."""
    aligner = _Aligner(problem, selection, resources)
    chunks = chunks_of(pairing, Encoder(problem.scoring))
    done = run_in_order(chunks, aligner.align, resources.threads, on_progress)
    if selection.top is not None:
        done = _merge_slices(done, selection.top)
    for chunk in done:
        yield ResultBlock(chunk, problem)


class _Aligner:
    def __init__(self, problem: Problem, selection: Selection, resources: Resources) -> None:
        self._problem, self._selection = problem, selection
        self._machine = machine()
        floor = None
        if selection.min_score is not None:
            floor = ceil(
                max(-_FURTHEST_FLOOR, min(_FURTHEST_FLOOR, selection.min_score * problem.scoring.scale))
            )
        scoring, memory = native_scoring(problem.scoring), resources.max_memory // resources.threads
        self._scoring_only, self._tracing = (
            native.task(scoring, problem.mode.value, problem.free_ends.value, traceback, floor, memory)
            for traceback in (False, True)
        )

    def align(self, chunk: Chunk, monitor: native.Monitor) -> None:
        selection, results = self._selection, chunk.results

        def run(task: native.Task) -> None:
            native.align_batch(
                chunk.queries.codes, chunk.targets.codes, task, self._machine, monitor, results
            )

        needs_path = not selection.score_only or selection.min_identity is not None
        if not needs_path or self._scores_first(chunk):
            run(self._scoring_only)
            if selection.top is not None and selection.min_identity is None:
                results.keep_best(selection.top)
        if needs_path:
            run(self._tracing)
        if selection.min_identity is not None:
            numerator, denominator = ceil(selection.min_identity * 10**12), 10**12
            results.keep_identity_from(numerator, 100 * denominator)
        if selection.top is not None:
            results.keep_best(selection.top)
        if selection.score_only:
            results.forget_path()

    def _scores_first(self, chunk: Chunk) -> bool:
        """Whether a pass for the scores alone would leave much less to trace back."""
        selection = self._selection
        if chunk.pairs < 8:
            return False
        if (
            selection.top is not None
            and selection.min_identity is None
            and selection.top < len(chunk.targets.lengths) / 2
        ):
            return True
        if self._problem.as_distance:
            return False  # its kernels stop early by themselves
        if selection.min_score is not None:
            return True
        query, target = chunk.results[0][:2]
        is_search = self._problem.mode in (Mode.LOCAL, Mode.FITTING)
        return is_search and chunk.targets.lengths[target] > 4 * chunk.queries.lengths[query]


def _merge_slices(chunks: Iterable[Chunk], top: int) -> Iterator[Chunk]:
    """Where one query's targets were split among chunks, picks the best of their winners."""
    earlier: Chunk | None = None
    for chunk in chunks:
        if earlier is not None:
            earlier.results.append(chunk.results)
            earlier.results.keep_best(top)
            chunk.results = earlier.results
        earlier = chunk if chunk.continues else None
        if earlier is None:
            yield chunk
