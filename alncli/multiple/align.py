"""From records to their multiple alignment: the checks, the choice of a route, and the rows."""

from collections.abc import Generator, Sequence

from alncli.engine.backend import native
from alncli.engine.pool import Pool, is_done_soon
from alncli.errors import DataError
from alncli.model.alphabet import Alphabet
from alncli.model.commands import Route
from alncli.model.events import Progress
from alncli.model.job import Resources
from alncli.model.limits import MAX_MULTIPLE_LENGTH
from alncli.model.multiple import GuideTree, MultipleAlignment
from alncli.model.sequence import SequenceBlock
from alncli.multiple.job import Job
from alncli.multiple.parameters import PARAMETERS_OF
from alncli.multiple.progressive import align_accurately, align_fast
from alncli.multiple.tree import with_copies

# The accurate route's memory grows with sequences times letters, and its time with the cells of all pairs.
MAX_ACCURATE_SEQUENCES_TIMES_LETTERS = 12_000_000
MAX_ACCURATE_CELLS = 10_000_000_000


def align_multiple(
    records: SequenceBlock, alphabet: Alphabet, resources: Resources, route: Route | None = None
) -> Generator[Progress, None, MultipleAlignment]:
    """Without a route, the size of the family chooses one."""
    _check_family(records, alphabet)
    if not records:
        return MultipleAlignment((), (), alphabet, GuideTree(()), route or Route.ACCURATE)
    copies = _copies(records.letters)
    distinct = list(copies)
    job = Job(distinct, PARAMETERS_OF[alphabet], resources)
    if route is None:
        route = _route_for(job.lengths)
    group, tree = yield from _run(job, route)

    row_of = {}
    for member, sequence in enumerate(group.members):
        letters = distinct[sequence]
        row_of[letters] = group.row(member, letters)
    return MultipleAlignment(
        names=tuple(records.names),
        rows=tuple(row_of[letters] for letters in records.letters),
        alphabet=alphabet,
        tree=with_copies(tree, list(copies.values())),
        route=route,
        starts=None if records.parts is None else tuple(part.start for part in records.parts),
    )


def _check_family(records: SequenceBlock, alphabet: Alphabet) -> None:
    if alphabet not in PARAMETERS_OF:
        raise DataError(
            "multiple alignment is for DNA and protein, but the input is text.\n"
            "If it is one of those, say so with --alphabet."
        )
    for name, letters in zip(records.names, records.letters, strict=True):
        if len(letters) > MAX_MULTIPLE_LENGTH:
            raise DataError(
                f"{name} has {len(letters):,} letters, but multiple alignment takes at most "
                f"{MAX_MULTIPLE_LENGTH:,}.\n"
                "Cut out the region to align, or use 'aln global' on each pair."
            )


def _copies(sequences: list[str]) -> dict[str, list[int]]:
    """The records that hold each distinct sequence. Aligning it once gives them all the same row."""
    copies: dict[str, list[int]] = {}
    for index, letters in enumerate(sequences):
        copies.setdefault(letters, []).append(index)
    return copies


def _route_for(lengths: Sequence[int]) -> Route:
    letters = sum(lengths)
    # The sum of length(x) * length(y) over all pairs.
    cells = (letters**2 - sum(length**2 for length in lengths)) // 2
    if len(lengths) * letters <= MAX_ACCURATE_SEQUENCES_TIMES_LETTERS and cells <= MAX_ACCURATE_CELLS:
        return Route.ACCURATE
    return Route.FAST


def _run(job: Job, route: Route) -> Generator[Progress, None, tuple[native.Group, GuideTree]]:
    """Aligns on another thread, so that this one can report progress and see Ctrl-C."""
    align = align_accurately if route is Route.ACCURATE else align_fast
    with Pool(1) as pool:
        try:
            future = pool.submit(align, job)
            while not is_done_soon(future):
                yield Progress(job.fraction_done(), pairs=0)
            return future.result()
        except native.OverBudget:
            other_way = "use --method fast" if route is Route.ACCURATE else "align fewer or shorter sequences"
            raise DataError(
                f"this family needs more memory than --max-memory allows.\nRaise that, or {other_way}."
            ) from None
        finally:
            job.monitor.cancel()
