"""What the formats for people share: a summary, classes of letters to colour, and blocks with positions."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from alncli.formats.multiple.conservation import IDENTICAL, conservation
from alncli.formats.terminal import padded, shortened, width_of
from alncli.model.alphabet import Alphabet
from alncli.model.multiple import MultipleAlignment
from alncli.model.text import percent, visible

# Amino acids by chemistry: hydrophobic, positive, negative, polar, aromatic, and those that bend the chain.
_COLORS = {
    Alphabet.PROTEIN: {
        "blue": "AVILMC",
        "red": "KR",
        "magenta": "DE",
        "green": "STNQ",
        "cyan": "FWYH",
        "yellow": "GP",
    },
    Alphabet.DNA: {"green": "A", "blue": "C", "yellow": "G", "red": "TU"},
}


class Line(NamedTuple):
    """One row of a block. All but the letters are padded, and safe to print."""

    name: str
    first: str
    letters: str
    last: str


class Block(NamedTuple):
    lines: list[Line]
    marks: str  # indented to stand below the letters


class Display:
    def __init__(self, alignment: MultipleAlignment) -> None:
        self._alignment, self._marks = alignment, conservation(alignment)
        self._lengths = [len(row) - row.count("-") for row in alignment.rows]
        colors = _COLORS[alignment.alphabet].items()
        self._runs = re.compile("|".join(f"(?P<{color}>[{letters}]+)" for color, letters in colors))

    def summary(self) -> list[tuple[str, str]]:
        alignment, identical = self._alignment, self._marks.count(IDENTICAL)
        if not alignment.rows:
            return [("Sequences", "0")]
        lengths = " to ".join(map(str, sorted({min(self._lengths), max(self._lengths)})))
        return [
            ("Sequences", f"{len(alignment.rows)}, {alignment.alphabet.value}, of length {lengths}"),
            ("Method", alignment.route.value),
            ("Columns", str(alignment.width)),
            ("Identical", f"{identical}/{alignment.width} ({percent(identical, alignment.width)}%)"),
        ]

    def colored(self, letters: str, paint: Callable[[str, str], str]) -> str:
        """`paint` is given each run of letters that share a colour, and the colour's name."""
        return self._runs.sub(lambda run: paint(run[0], str(run.lastgroup)), letters)

    def blocks(self, width: int, longest_name: int) -> Iterator[Block]:
        names = [shortened(visible(name), longest_name) for name in self._alignment.names]
        if not names:
            return
        positions = list(self._alignment.starts or [0] * len(names))
        name_width = max(map(width_of, names))
        digits = len(str(max(start + length for start, length in zip(positions, self._lengths, strict=True))))
        indent = name_width + digits + 2
        room = max(1, width - indent - digits - 1)
        room = room // 10 * 10 or room
        for start in range(0, self._alignment.width, room):
            lines = []
            for k, (name, row) in enumerate(zip(names, self._alignment.rows, strict=True)):
                letters, before = row[start : start + room], positions[k]
                last = positions[k] = before + len(letters) - letters.count("-")
                first = str(min(before + 1, last)).rjust(digits)
                lines.append(Line(padded(name, name_width), first, letters, str(last)))
            yield Block(lines, (" " * indent + self._marks[start : start + room]).rstrip())
