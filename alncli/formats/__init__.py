"""Alignments in, text out. Each format is a module with `render(blocks, report)`, loaded when it is used."""

FORMATS = ("pretty", "tsv", "csv", "json", "sam", "paf", "fasta", "emboss", "html")
SEPARATORS = {"tsv": "\t", "csv": ","}
TABULAR_FORMATS = (*SEPARATORS, "json")

FORMAT_OF_EXTENSION = {
    **{f".{name}": name for name in FORMATS},
    ".tab": "tsv",
    **dict.fromkeys((".jsonl", ".ndjson"), "json"),
    **dict.fromkeys((".fa", ".afa", ".fas", ".faa", ".fna"), "fasta"),
    **dict.fromkeys((".needle", ".water", ".pair"), "emboss"),
    ".htm": "html",
}
