"""Alignments in, text out. Each format is a module with `render(blocks, report)`, loaded when it is used."""

FORMATS = ("pretty", "tsv")

FORMAT_OF_EXTENSION = {".txt": "pretty", ".tsv": "tsv", ".tab": "tsv"}
