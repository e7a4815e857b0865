"""The Python API: the engine of the command line, for strings and Biopython's sequences."""

from alncli.api.aligner import Aligner
from alncli.api.family import MultipleAlignment, multiple, read_alignment
from alncli.api.functions import align, align_many, edit_distance, spliced
from alncli.api.reading import read
from alncli.api.results import Alignment
from alncli.api.samples import mutations
from alncli.errors import AlnError, AlnWarning, DataError, UsageError
from alncli.model.mutations import Mutation, Sample
from alncli.model.sequence import Sequence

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
