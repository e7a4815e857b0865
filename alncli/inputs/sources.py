"""What the arguments of a command stand for: files, standard input or sequences."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import BinaryIO

from alncli.errors import UsageError

_STRING_PREFIX = "seq:"
_EXTENSIONS = r"(?i)(?<=.)(\.[a-z]\w*)??(\.(gz|bgz|bz2|xz))?$"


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
    return [_source(argument, strings, _letter(index)) for index, argument in enumerate(arguments)]


def _source(argument: str, is_string: bool, letter: str) -> Source:
    if is_string:
        return Source(argument, True, letter)
    if argument.startswith(_STRING_PREFIX):
        return Source(argument.removeprefix(_STRING_PREFIX), True, letter)
    if argument in ("-", "/dev/stdin"):
        return Source(argument, False, "stdin")
    if argument.startswith(("/dev/fd/", "/proc/self/fd/")):  # what <(...) turns into
        return Source(argument, False, letter)
    return Source(argument, False, _stem(argument) or letter)


def _letter(index: int) -> str:
    return chr(ord("a") + index) if index < 26 else f"s{index + 1}"


def _stem(path: str) -> str:
    """The file's name as one word, as a FASTA name would be, and fit to be written as UTF-8."""
    stem = re.sub(_EXTENSIONS, "", path.rpartition("/")[2], count=1)
    return "_".join(stem.split()).encode(errors="replace").decode()
