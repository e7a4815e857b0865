"""Files that get mistaken for sequence files, and what to do about each."""

import re

from alncli.errors import DataError

_SAVE = "save the sequences as FASTA or plain text"
_CONVERT = "convert it to FASTA"
_UNPACK = "unpack it first"

_BINARY = (
    (rb"BAM\x01|CRAM[\x01-\x04]", "a BAM or CRAM file", "convert it with samtools fastq"),
    (rb"PK\x03\x04.*word/", "a Word file", _SAVE),
    (rb"PK\x03\x04.*xl/", "an Excel file", _SAVE),
    (rb"PK\x03\x04", "a zip archive or an office document", f"unpack it, or {_SAVE}"),
    (rb"\xd0\xcf\x11\xe0", "a Word or Excel file", _SAVE),
    (rb"%PDF-", "a PDF file", _SAVE),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard file", "unpack it with zstd -d"),
    (rb"7z\xbc\xaf|Rar!\x1a", "an archive", _UNPACK),
    (rb".{257}ustar( +)?\0", "a tar archive", _UNPACK),
    (rb"\x43\x27\x41\x1a", "a 2bit file", "convert it with twoBitToFa"),
    (rb"ABIF\0", "an ABI trace", _CONVERT),
    (rb"\t\0\0\0\x0eSnapGene", "a SnapGene file", _CONVERT),
)
_TEXTUAL = (
    (r"\{\\rtf", "rich text (RTF)", _SAVE),
    (
        r"(?is)(?=<).{0,2000}?<(!doctype html|html|head|body|title|pre|h1|div|p|meta|script|table)[\s>]",
        "a web page (HTML)",
        "download the sequence file itself",
    ),
    (r"<\?xml|<!DOCTYPE|<(\w+)[^<>]*>(?s:.*)</\1>", "XML", _CONVERT),
    (r"version https://git-lfs", "a Git LFS pointer", "fetch the file with git lfs pull"),
    (r"@(HD\tVN|SQ\tSN|RG\tID|PG\tID):", "a SAM file", "convert it with samtools fastq"),
    (r"##fileformat=VCF|##gff-version", "a VCF or GFF file", "give the FASTA file that it refers to"),
    (r"CLUSTAL.*alignment|# STOCKHOLM|#NEXUS", "a Clustal, Stockholm or NEXUS alignment", _CONVERT),
    (r"(\x1b\[[\d;]*[mK])+>", "FASTA with a terminal's colour codes", "save it again without colour"),
    # Its line of description would pass for the first letters of the sequence.
    (r">(P1|F1|DL|DC|RL|RC|N1|N3|XX);", "a PIR file", _CONVERT),
)


def refuse_binary(start: bytes, label: str) -> None:
    for signature, kind, advice in _BINARY:
        if re.match(signature, start, re.DOTALL):
            raise DataError(f"{label} looks like {kind}; {advice}")


def refuse_markup(start: str, label: str) -> None:
    start = start[:10_000].lstrip()
    for signature, kind, advice in _TEXTUAL:
        if re.match(signature, start):
            raise DataError(f"{label} looks like {kind}; {advice}")


def binary_error(label: str) -> DataError:
    return DataError(f"{label} holds binary data, not text; {_SAVE}")
