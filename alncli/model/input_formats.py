"""The formats that can be read. alncli/inputs/detection.py tells them apart by content."""

from typing import NamedTuple


class InputFormat(NamedTuple):
    # As --input-format takes it.
    name: str
    # As messages call it.
    title: str
    # The module of alncli.inputs.parsers whose `read` parses it. It loads only when it is needed.
    parser: str
    # A pattern for the line that starts a record. What stands above the first such line is a title.
    record_start: str | None = None


FASTA = InputFormat("fasta", "FASTA", "fasta", r"^[^\S\n]*>")
FASTQ = InputFormat("fastq", "FASTQ", "fastq", r"^@")
GENBANK = InputFormat("genbank", "GenBank", "flatfile", r"^LOCUS\s")
EMBL = InputFormat("embl", "EMBL", "flatfile", r"^ID   ")
SWISS_PROT = InputFormat("swiss", "Swiss-Prot", "flatfile", r"^ID   ")
PLAIN_TEXT = InputFormat("text", "plain text", "text")

FORMAT_BY_NAME = {each.name: each for each in (FASTA, FASTQ, GENBANK, EMBL, SWISS_PROT, PLAIN_TEXT)}
INPUT_FORMATS = tuple(FORMAT_BY_NAME)
