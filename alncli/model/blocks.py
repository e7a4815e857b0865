"""Results in bulk, so that a million of them need not become an object each."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from alncli.model.alignment import Alignment
from alncli.model.sequence import Sequence

# Gives a list of names as they are to be written.
Spell = Callable[[list[str]], list[str]]


class RowTemplate(NamedTuple):
    """A row is `texts[0]`, the first field, `texts[1]`, and so on. native/batch/rows.cpp lists the fields."""

    fields: tuple[str, ...]
    texts: tuple[str, ...]
    spell: Spell
    skips_empty: bool = False


class AlignmentBlock(Protocol):
    """Consecutive results, which may become objects only when they are iterated."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Alignment]: ...

    def by_query(self) -> Iterator[tuple[Sequence, list[Alignment]]]:
        """Also the queries that were left without a result."""

    @property
    def methods(self) -> Mapping[str, int]:
        """How many pairs each method aligned, including pairs that were then dropped."""

    def printed(self, template: RowTemplate) -> str | None:
        """One row a result, if the block has a quicker way to that than iterating; else None."""


@dataclass(frozen=True)
class OneAlignment:
    """A block for a result that was made in Python."""

    alignment: Alignment
    methods: Mapping[str, int] = field(default_factory=dict)

    def __len__(self) -> int:
        return 1

    def __iter__(self) -> Iterator[Alignment]:
        yield self.alignment

    def by_query(self) -> Iterator[tuple[Sequence, list[Alignment]]]:
        yield self.alignment.query, [self.alignment]

    def printed(self, template: RowTemplate) -> None:
        return None
