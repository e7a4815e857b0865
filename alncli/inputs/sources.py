"""What a run reads (files, standard input or strings), and the options for reading it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import BinaryIO

from alncli.errors import UsageError
from alncli.model.alphabet import Alphabet
from alncli.model.input_formats import INPUT_FORMATS

_STRING_PREFIX = "seq:"
# One extension, and that of a compression after it.
_EXTENSIONS = r"(?i)(?<=.)(\.[a-z]\w*)??(\.(gz|bgz|bz2|xz))?$"


Note = Callable[[str], None]


def ignore_note(message: str) -> None:
    pass


@dataclass(frozen=True)
class ReadOptions:
    # Each of these two is told from the content when it is None.
    alphabet: Alphabet | None = None
    input_format: str | None = None
    # Each line of plain text is a record.
    lines: bool = False
    paired: bool = False
    # Inputs that are all strings are text, unless an alphabet is given.
    strings_as_text: bool = False
    # Every gap character becomes "-" and stays.
    keep_gaps: bool = False
    # Takes each remark for the user.
    note: Note = ignore_note

    def __post_init__(self) -> None:
        if self.input_format not in (None, *INPUT_FORMATS):
            choices = ", ".join(INPUT_FORMATS)
            raise UsageError(f"unknown input format {self.input_format!r}; choose one of {choices}")


@dataclass(frozen=True)
class Source:
    # A path, "-", or the letters of a string without their "seq:".
    argument: str
    is_string: bool
    # For sequences that come without a name.
    default_name: str
    # Its bytes, if they are being read already.
    opened: BinaryIO | None = None

    @property
    def path(self) -> str | None:
        return None if self.is_string or self.argument == "-" else self.argument

    @property
    def label(self) -> str:
        """What messages call this input."""
        if self.is_string:
            return f"sequence {self.default_name}"
        if self.path is None:
            return "standard input"
        return self.path if self.path and self.path.isprintable() else repr(self.path)


def parse_sources(arguments: Sequence[str], strings: bool) -> list[Source]:
    if not strings and list(arguments).count("-") > 1:
        raise UsageError(
            "standard input (-) can be read only once; give - alone to align its records with each other"
        )
    return [_source(argument, strings, _name_by_position(index)) for index, argument in enumerate(arguments)]


def _source(argument: str, is_string: bool, name_by_position: str) -> Source:
    if is_string:
        return Source(argument, True, name_by_position)
    if argument.startswith(_STRING_PREFIX):
        return Source(argument.removeprefix(_STRING_PREFIX), True, name_by_position)
    if argument in ("-", "/dev/stdin"):
        return Source(argument, False, "stdin")
    if argument.startswith(("/dev/fd/", "/proc/self/fd/")):  # what <(...) turns into
        return Source(argument, False, name_by_position)
    return Source(argument, False, _stem(argument) or name_by_position)


def _name_by_position(index: int) -> str:
    return chr(ord("a") + index) if index < 26 else f"s{index + 1}"


def _stem(path: str) -> str:
    """The file's name as one word, as a FASTA name would be, and fit to be written as UTF-8."""
    stem = re.sub(_EXTENSIONS, "", path.rpartition("/")[2], count=1)
    return "_".join(stem.split()).encode(errors="replace").decode()
