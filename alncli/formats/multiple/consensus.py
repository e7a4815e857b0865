"""One FASTA record with the commonest letter of each column, and without those that are mostly gaps."""

from collections.abc import Iterator

from alncli.formats import Look
from alncli.formats.fasta import fasta_record
from alncli.formats.multiple.columns import columns_of
from alncli.model.multiple import MultipleAlignment


def render(alignment: MultipleAlignment, _look: Look) -> Iterator[str]:
    if alignment.rows:
        yield fasta_record("consensus", consensus(alignment))


def consensus(alignment: MultipleAlignment) -> str:
    return "".join(column.consensus for column in columns_of(alignment)).replace("-", "")
