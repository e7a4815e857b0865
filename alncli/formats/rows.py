"""One row a result, from one layout: filled in by the block where it can, else alignment by alignment."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from alncli.formats.columns import Column, Content
from alncli.model.alignment import Alignment
from alncli.model.events import AlignmentBlock, RowTemplate, Spell
from alncli.model.scoring import Scoring


class Layout(NamedTuple):
    """A row is `texts[0]`, the value of the first column, `texts[1]`, and so on."""

    columns: tuple[Column, ...]
    texts: tuple[str, ...]
    spell_names: Spell
    # It must leave alone a row of the letters A to Z, * and gaps.
    spell_letters: Callable[[str], str] = str
    skips_empty: bool = False  # an alignment without columns has no row


def rows(blocks: Iterable[AlignmentBlock], layout: Layout, scoring: Scoring) -> Iterator[str]:
    """The text of each block."""
    names = tuple(column.name for column in layout.columns)
    template = RowTemplate(names, layout.texts, _remembering(layout.spell_names), layout.skips_empty)
    for block in blocks:
        text = block.printed(template)
        if text is None:
            text = "".join(_row(alignment, layout, scoring) for alignment in block)
        yield text


def _row(alignment: Alignment, layout: Layout, scoring: Scoring) -> str:
    if layout.skips_empty and not alignment.cigar:
        return ""
    pieces = [layout.texts[0]]
    for column, text in zip(layout.columns, layout.texts[1:], strict=True):
        value = str(column.get(alignment, scoring))
        if column.content is Content.NAME:
            (value,) = layout.spell_names([value])
        elif column.content is Content.LETTERS:
            value = layout.spell_letters(value)
        pieces += value, text
    return "".join(pieces)


def _remembering(spell: Spell) -> Spell:
    """Consecutive blocks often share their list of queries, or of targets."""
    recent: list[tuple[list[str], list[str]]] = []

    def spelt(names: list[str]) -> list[str]:
        known = next((entry for entry in recent if entry[0] is names), None) or (names, spell(names))
        recent[:] = *recent[-1:], known
        return known[1]

    return spelt
