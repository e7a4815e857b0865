"""The kinds of sequence and their letters."""

from enum import Enum

# The four bases come first: the kernels have a faster path for a matrix's leading letters.
DNA_LETTERS = "ACGTRYSWKMBDHVN"
PROTEIN_LETTERS = "ARNDCQEGHILKMFPSTWYVBZXUOJ*"


class Alphabet(Enum):
    DNA = "dna"
    PROTEIN = "protein"
    TEXT = "text"
