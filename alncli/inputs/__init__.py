"""Bytes in, sequences and matrices out. Biopython and the decompressors load only when a run needs them."""

from alncli.inputs.guessing import guess_alphabet
from alncli.inputs.letters import clean_letters
from alncli.inputs.matrices import load_costs, load_matrix, matrix_names
from alncli.inputs.options import INPUT_FORMATS, ReadOptions
from alncli.inputs.pairing import read_pairing, read_records
from alncli.inputs.sources import Source, parse_sources

__all__ = [
    "INPUT_FORMATS",
    "ReadOptions",
    "Source",
    "clean_letters",
    "guess_alphabet",
    "load_costs",
    "load_matrix",
    "matrix_names",
    "parse_sources",
    "read_pairing",
    "read_records",
]
