"""Biopython's parsers and data files, without the cost of importing all of it."""

import sys
from importlib import import_module
from itertools import chain
from types import ModuleType

_SEQIO_ALIAS = "_alncli_seqio"


class LineHandle(chain[str]):
    """Lines that pass for a text file. As a `chain`, it is iterated without a Python call for each line."""

    def read(self, size: int) -> str:
        """The parsers call this only with 0, to learn whether the file is text."""
        return ""

    def readline(self) -> str:
        return next(self, "")


def seqio_module(name: str) -> ModuleType:
    """One module of `Bio.SeqIO`.

    Importing that package loads every format and NumPy, which takes longer than most alignments. So the
    module is imported from a stand-in package with the same directory, which leaves the real one untouched.
    """
    if "Bio.SeqIO" in sys.modules:
        return import_module(f"Bio.SeqIO.{name}")
    if _SEQIO_ALIAS not in sys.modules:
        package = ModuleType(_SEQIO_ALIAS)
        package.__path__ = [f"{package_directory()}/SeqIO"]
        sys.modules[_SEQIO_ALIAS] = package
    try:
        return import_module(f"{_SEQIO_ALIAS}.{name}")
    except ImportError:  # a release whose modules need their own package
        return import_module(f"Bio.SeqIO.{name}")


def package_directory() -> str:
    from importlib.util import find_spec

    spec = find_spec("Bio")
    if spec is None or not spec.submodule_search_locations:
        raise ModuleNotFoundError("Biopython is not installed", name="Bio")
    return spec.submodule_search_locations[0]
