"""How the inputs of a run are to be read."""

from collections.abc import Callable
from dataclasses import dataclass

from alncli.errors import UsageError
from alncli.model.alphabet import Alphabet
from alncli.model.input_formats import INPUT_FORMATS

Note = Callable[[str], None]


def ignore_note(message: str) -> None:
    pass


@dataclass(frozen=True)
class ReadOptions:
    # Each of these two is told from the content when it is None.
    alphabet: Alphabet | None = None
    input_format: str | None = None
    lines: bool = False
    paired: bool = False
    # Inputs that are all strings are text, unless an alphabet is given.
    strings_as_text: bool = False
    # Every gap character becomes "-" and stays.
    keep_gaps: bool = False
    note: Note = ignore_note

    def __post_init__(self) -> None:
        if self.input_format not in (None, *INPUT_FORMATS):
            choices = ", ".join(INPUT_FORMATS)
            raise UsageError(f"unknown input format {self.input_format!r}; choose one of {choices}")
