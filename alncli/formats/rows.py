"""One row a result: from a template where the block can fill it in, else alignment by alignment."""

from collections.abc import Callable, Iterable, Iterator

from alncli.model.alignment import Alignment
from alncli.model.blocks import AlignmentBlock, RowTemplate, Spell
from alncli.model.columns import DEFAULT_COLUMNS


def fit_a_template(columns: Iterable[str]) -> bool:
    return set(columns) <= set(DEFAULT_COLUMNS)


def rows(
    blocks: Iterable[AlignmentBlock], template: RowTemplate | None, row_of: Callable[[Alignment], str]
) -> Iterator[str]:
    """The text of each block."""
    template = template and template._replace(spell=_remembering(template.spell))
    for block in blocks:
        text = block.printed(template) if template else None
        yield "".join(map(row_of, block)) if text is None else text


def _remembering(spell: Spell) -> Spell:
    """Consecutive blocks often share their list of queries, or of targets."""
    recent: list[tuple[list[str], list[str]]] = []

    def spelt(names: list[str]) -> list[str]:
        known = next((entry for entry in recent if entry[0] is names), None) or (names, spell(names))
        recent[:] = *recent[-1:], known
        return known[1]

    return spelt
