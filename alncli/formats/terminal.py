"""Colour and width on a terminal. rich is loaded only for colour, or for text that is not ASCII."""

from collections.abc import Callable
from functools import cache

from alncli.model.text import visible

Paint = Callable[[str, str], str]


def painter(color: bool) -> Paint:
    """A function from text and a rich style, such as "bold red", to what should be printed."""
    return _in_color if color else lambda text, _style: text


def _in_color(text: str, style: str) -> str:
    start, end = _codes(style)
    return f"{start}{text}{end}" if text else ""


@cache
def _codes(style: str) -> list[str]:
    from rich.style import Style

    return Style.parse(style).render("\0").split("\0")


def width_of(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def padded(text: str, width: int) -> str:
    return text + " " * (width - width_of(text))


def shortened(text: str, width: int) -> str:
    if width_of(text) <= width:
        return text
    text = text[: width - 1]
    while width_of(text) >= width:
        text = text[:-1]
    return text + "~"


@cache
def glyph(letter: str) -> str:
    """A letter of a sequence as something that takes up room and joins nothing around it."""
    if letter.isascii():
        return visible(letter)
    from unicodedata import bidirectional, category

    if category(letter).startswith("M"):
        return "\N{DOTTED CIRCLE}" + letter
    if (category(letter) == "Sk" and width_of(letter) != 1) or width_of(letter) == 0 or _is_flag_half(letter):
        return letter.encode("unicode_escape").decode()
    # The mark stops a terminal from turning a run of right-to-left letters around.
    return letter + "\N{LEFT-TO-RIGHT MARK}" if bidirectional(letter) in ("R", "AL") else visible(letter)


def _is_flag_half(letter: str) -> bool:
    return "\U0001f1e6" <= letter <= "\U0001f1ff"
