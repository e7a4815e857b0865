"""Exact, fast sequence alignment. docs/python.md describes the API."""

from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "Aligner",
    "Alignment",
    "AlnError",
    "AlnWarning",
    "DataError",
    "MultipleAlignment",
    "Mutation",
    "Sample",
    "Sequence",
    "UsageError",
    "align",
    "align_many",
    "edit_distance",
    "multiple",
    "mutations",
    "read",
    "read_alignment",
    "spliced",
]

if TYPE_CHECKING:
    from alncli.api import (
        Aligner,
        Alignment,
        AlnError,
        AlnWarning,
        DataError,
        MultipleAlignment,
        Mutation,
        Sample,
        Sequence,
        UsageError,
        align,
        align_many,
        edit_distance,
        multiple,
        mutations,
        read,
        read_alignment,
        spliced,
    )
else:

    def __getattr__(name: str) -> object:
        """Loads the API when it is first used, so that the command line does not wait for it."""
        if name not in __all__:
            raise AttributeError(f"module 'alncli' has no attribute {name!r}")
        from alncli import api

        globals()[name] = getattr(api, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
