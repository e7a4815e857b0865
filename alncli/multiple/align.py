"""From records to their multiple alignment."""

from collections.abc import Callable

from alncli.engine.backend import native
from alncli.engine.pool import Pool, watched
from alncli.errors import DataError
from alncli.model.alphabet import Alphabet
from alncli.model.job import Resources
from alncli.model.multiple import GuideTree, MultipleAlignment, Route
from alncli.model.sequence import SequenceBlock
from alncli.multiple import accurate, fast
from alncli.multiple.job import Job
from alncli.multiple.parameters import PARAMETERS_OF
from alncli.multiple.sizes import check_lengths, route_for, too_little_memory
from alncli.multiple.tree import with_copies

# Given the fraction done.
OnProgress = Callable[[float], None]


def align_multiple(
    records: SequenceBlock,
    alphabet: Alphabet,
    resources: Resources,
    route: Route | None = None,
    on_progress: OnProgress = lambda _fraction: None,
) -> MultipleAlignment:
    """Without a route, the size of the family chooses one."""
    if alphabet not in PARAMETERS_OF:
        raise DataError(
            "multiple alignment is for DNA and protein, but the input is text.\n"
            "If it is one of those, say so with --alphabet."
        )
    check_lengths(records)
    copies = _copies(records.letters)
    job = Job(list(copies), PARAMETERS_OF[alphabet], resources)
    route = route or route_for(job.lengths)
    try:
        group, tree = _run_watched(job, route, on_progress)
    except native.OverBudget:
        raise too_little_memory(route) from None
    distinct = list(copies)
    row_of = {
        distinct[sequence]: group.row(k, distinct[sequence]) for k, sequence in enumerate(group.members)
    }
    rows = tuple(row_of[letters] for letters in records.letters)
    return MultipleAlignment(
        tuple(records.names), rows, alphabet, with_copies(tree, list(copies.values())), route
    )


def _copies(sequences: list[str]) -> dict[str, list[int]]:
    """The records that hold each distinct sequence. Aligning it once gives them all the same row."""
    copies: dict[str, list[int]] = {}
    for index, letters in enumerate(sequences):
        copies.setdefault(letters, []).append(index)
    return copies


def _run_watched(job: Job, route: Route, on_progress: OnProgress) -> tuple[native.Group, GuideTree]:
    with Pool(1) as pool:
        try:
            running = pool.submit(accurate.align if route is Route.ACCURATE else fast.align, job)
            return watched(running, lambda: on_progress(job.fraction_done()))
        finally:
            job.monitor.cancel()
