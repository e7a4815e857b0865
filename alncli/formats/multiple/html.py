"""A self-contained page with the coloured alignment."""

from collections.abc import Iterator

from alncli.formats.html.page import escaped, page
from alncli.formats.multiple import Look
from alncli.formats.multiple.display import Display
from alncli.model.multiple import MultipleAlignment

_TITLE = "Multiple alignment"
_WIDTH, _LONGEST_NAME = 125, 40
_STYLE = """
.position { color: #566074 }
.blue { background: #b9d0f7 } .red { background: #f7b9b4 } .magenta { background: #e6bdec }
.green { background: #b8e6b8 } .cyan { background: #aee5e5 } .yellow { background: #f5e3a1 }
"""


def render(alignment: MultipleAlignment, _look: Look) -> Iterator[str]:
    return page(_TITLE, _body(Display(alignment)), _STYLE)


def _body(display: Display) -> Iterator[str]:
    facts = "".join(f"<tr><th>{label}</th><td>{value}</td></tr>\n" for label, value in display.summary())
    yield f"<h1>{_TITLE}</h1>\n<table>\n{facts}</table>\n"
    for block in display.blocks(_WIDTH, _LONGEST_NAME):
        lines = (
            f"<b>{escaped(name)}</b> {_span(first, 'position')} "
            f"{display.colored(letters, _span)} {_span(last, 'position')}\n"
            for name, first, letters, last in block.lines
        )
        yield f"<pre>{''.join(lines)}{block.marks}</pre>\n"


def _span(text: str, kind: str) -> str:
    return f'<span class="{kind}">{text}</span>'
