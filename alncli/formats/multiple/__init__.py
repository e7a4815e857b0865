"""A multiple alignment in, text out. Each format is a module with `render(alignment, look)`."""

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from alncli.model.multiple import MultipleAlignment

FORMATS = ("pretty", "fasta", "clustal", "stockholm", "html")

FORMAT_OF_EXTENSION = {
    ".txt": "pretty",
    **dict.fromkeys((".fa", ".fasta", ".fas", ".afa", ".mfa", ".faa", ".fna"), "fasta"),
    **dict.fromkeys((".aln", ".clustal", ".clw"), "clustal"),
    **dict.fromkeys((".sto", ".stk", ".sth", ".stockholm"), "stockholm"),
    **dict.fromkeys((".html", ".htm"), "html"),
}


class Look(NamedTuple):
    """For the pretty format; the others look the same everywhere."""

    color: bool = False
    width: int = 80


def render(format_name: str, alignment: "MultipleAlignment", look: Look) -> Iterator[str]:
    pieces: Iterator[str] = import_module(f"{__name__}.{format_name}").render(alignment, look)
    return pieces
