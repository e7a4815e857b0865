"""One row of an alignment as a FASTA record."""

from alncli.model.text import visible

_LINE = 60


def fasta_record(title: str, row: str) -> str:
    return f">{visible(title)}\n" + "".join(row[at : at + _LINE] + "\n" for at in range(0, len(row), _LINE))
