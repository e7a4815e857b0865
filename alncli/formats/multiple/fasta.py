"""Aligned FASTA."""

from collections.abc import Iterator

from alncli.formats import Look
from alncli.formats.fasta import fasta_record
from alncli.model.multiple import MultipleAlignment


def render(alignment: MultipleAlignment, _look: Look) -> Iterator[str]:
    return map(fasta_record, alignment.headers, alignment.rows)
