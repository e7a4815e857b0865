"""The sizes at which a family takes the fast route, or is refused."""

from collections.abc import Sequence

from alncli.errors import DataError
from alncli.model.limits import MAX_MULTIPLE_LENGTH
from alncli.model.multiple import Route
from alncli.model.sequence import SequenceBlock

# The accurate route's memory grows with sequences times letters, and its time with the cells of all pairs.
MOST_SEQUENCES_TIMES_LETTERS = 12_000_000
MOST_CELLS = 10_000_000_000


def route_for(lengths: Sequence[int]) -> Route:
    letters = sum(lengths)
    cells = (letters**2 - sum(length**2 for length in lengths)) // 2
    is_small = len(lengths) * letters <= MOST_SEQUENCES_TIMES_LETTERS and cells <= MOST_CELLS
    return Route.ACCURATE if is_small else Route.FAST


def check_lengths(records: SequenceBlock) -> None:
    if not records:
        raise DataError("there are no sequences to align")
    for name, letters in zip(records.names, records.letters, strict=True):
        if len(letters) > MAX_MULTIPLE_LENGTH:
            raise DataError(
                f"{name} has {len(letters):,} letters, but multiple alignment takes at most "
                f"{MAX_MULTIPLE_LENGTH:,}.\n"
                "Cut out the region to align, or use 'aln global' on each pair."
            )


def too_little_memory(route: Route) -> DataError:
    other_way = "use --method fast" if route is Route.ACCURATE else "align fewer or shorter sequences"
    return DataError(f"this family needs more memory than --max-memory allows.\nRaise that, or {other_way}.")
