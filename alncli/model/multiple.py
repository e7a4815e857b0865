"""A multiple alignment, and the tree that guided it."""

from dataclasses import dataclass
from typing import NamedTuple

from alncli.model.alphabet import Alphabet
from alncli.model.commands import Route


class Merge(NamedTuple):
    left: int
    right: int
    height: float  # half the distance between the two sides


@dataclass(frozen=True)
class GuideTree:
    """The sequences are nodes 0 to n - 1. The k-th merge makes node n + k, and the last one the root."""

    merges: tuple[Merge, ...]

    @property
    def leaves(self) -> int:
        return len(self.merges) + 1

    @property
    def root(self) -> int:
        return 2 * len(self.merges)

    def children(self, node: int) -> tuple[int, ...]:
        return () if node < self.leaves else self.merges[node - self.leaves][:2]

    def height(self, node: int) -> float:
        return 0.0 if node < self.leaves else self.merges[node - self.leaves].height


@dataclass(frozen=True)
class MultipleAlignment:
    """The rows are in input order and of one length, with "-" for a gap."""

    names: tuple[str, ...]
    rows: tuple[str, ...]
    alphabet: Alphabet
    tree: GuideTree
    route: Route
    # How many letters of its record lie before each row; None if all the records are whole.
    starts: tuple[int, ...] | None = None

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0
