"""For people: a summary, then the rows in wrapped, coloured blocks above their conservation line."""

from collections.abc import Iterator

from alncli.formats.multiple import Look
from alncli.formats.multiple.display import Display
from alncli.formats.terminal import painter
from alncli.model.multiple import MultipleAlignment


def render(alignment: MultipleAlignment, look: Look) -> Iterator[str]:
    display, paint = Display(alignment), painter(look.color)
    yield "".join(f"{paint(label.ljust(12), 'dim')}{value}\n" for label, value in display.summary())
    for block in display.blocks(look.width, longest_name=max(4, look.width // 4)):
        lines = (
            f"{paint(name, 'bold')} {paint(first, 'dim')} "
            f"{display.colored(letters, paint) if look.color else letters} {paint(last, 'dim')}\n"
            for name, first, letters, last in block.lines
        )
        yield f"\n{''.join(lines)}{block.marks}\n"
