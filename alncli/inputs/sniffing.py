"""Which format a file is in, told from its first lines."""

import re

from alncli.errors import DataError
from alncli.model.input_formats import FORMAT_NAMES

_SAMPLE_SIZE = 1 << 16
_INDENT = r"[^\S\n]*"
_RECORD_STARTS = {
    "fasta": rf"^{_INDENT}>",
    "fastq": r"^@",
    "genbank": r"^LOCUS\s",
    "embl": r"^ID   ",
    "swiss": r"^ID   ",
}
_SKIPPED_LINES = rf"(?:{_INDENT}(?:[;#!].*)?\n)*"
# One word, or blocks of ten with position numbers; prose is neither.
_SEQUENCE_LINE = r"[ \t\d]*(?:[A-Za-z*.-]{10}[ \t]+)*[A-Za-z*.-]+(?:[^\S\n]|\d)*$"
# Below a title, the start of a record counts only if a sequence follows: prose has lines with ">" too.
_SIGNATURES = (
    ("fasta", rf"\A{_SKIPPED_LINES}{_INDENT}>"),
    ("fastq", rf"\A\s*@.*(?:\s*\Z|\n\s*(?:{_SEQUENCE_LINE}|(?:.*\n)?\+))"),
    ("genbank", r"^LOCUS {2,}\S|^LOCUS\s.*\d (?:bp|aa)\b"),
    ("swiss", r"^ID   .*\d AA\.\s*\n(?!XX)"),
    ("embl", r"^ID   .*(?:;|\n\s*(?:XX|AC|DE|SQ)\b)"),
    ("fastq", rf"^@.*\n{_SEQUENCE_LINE}\n\+"),
    ("fasta", rf"^{_INDENT}>.*\n{_SKIPPED_LINES}{_SEQUENCE_LINE}"),
)
_BARE_SEQUENCE = r"(?m)^[ \t]*(?:[A-Za-z*]{25,}|[ACGTUNacgtun]{4,})[ \t]*$"


def sniff_format(start: str) -> str:
    start = start[:_SAMPLE_SIZE]
    return next((name for name, pattern in _SIGNATURES if re.search(pattern, start, re.MULTILINE)), "text")


def skip_title(start: str, input_format: str, label: str) -> str:
    """The text from its first record on."""
    first = re.search(_RECORD_STARTS[input_format], start, re.MULTILINE)
    if first is None:
        raise DataError(f"{label} holds no {FORMAT_NAMES[input_format]} record; check --input-format")
    if bare := re.search(_BARE_SEQUENCE, start[: first.start()]):
        line = start.count("\n", 0, bare.start()) + 1
        raise DataError(
            f"{label}, line {line}: a sequence comes before the first header; "
            "give it a header, or start the line with ; if it is a title"
        )
    return start[first.start() :]
