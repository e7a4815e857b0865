"""Biopython's parsers and data files, without the cost of importing all of it."""

import sys
from importlib import import_module
from importlib.util import LazyLoader, find_spec, module_from_spec
from itertools import chain
from types import ModuleType

_SEQIO_ALIAS = "_alncli_seqio"
_CODON_TABLES = "Bio.Data.CodonTable"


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
        _defer_codon_tables()
        package = ModuleType(_SEQIO_ALIAS)
        package.__path__ = [f"{package_directory()}/SeqIO"]
        sys.modules[_SEQIO_ALIAS] = package
    try:
        return import_module(f"{_SEQIO_ALIAS}.{name}")
    except ImportError:  # a release whose modules need their own package
        return import_module(f"Bio.SeqIO.{name}")


def _defer_codon_tables() -> None:
    """Each parser imports them through `Bio.Seq` and never uses them, for a third of a short run."""
    spec = None if _CODON_TABLES in sys.modules else find_spec(_CODON_TABLES)
    if spec is None or spec.loader is None:
        return
    spec.loader = LazyLoader(spec.loader)
    module = sys.modules[_CODON_TABLES] = module_from_spec(spec)
    spec.loader.exec_module(module)
    vars(sys.modules["Bio.Data"])["CodonTable"] = module


def package_directory() -> str:
    spec = find_spec("Bio")
    if spec is None or not spec.submodule_search_locations:
        raise ModuleNotFoundError("Biopython is not installed", name="Bio")
    return spec.submodule_search_locations[0]
