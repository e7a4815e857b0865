"""What `aln mutations` finds in genomes whose changes are published, and in real traces."""

import csv
import lzma
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ALN = Path(sys.executable).with_name("aln")
Rows = list[dict[str, str]]
# A lineage, and one of its changes.
Changes = set[tuple[str, str]]


def rows_of(*arguments: str | Path) -> Rows:
    command = [ALN, "mutations", "-q", "-f", "tsv", *arguments]
    text = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


def listed(rows: Rows, sample: str, column: str) -> Changes:
    return {(row[sample], change) for row in rows for change in row[column].split(",") if change}


def lineage_table(data: Path) -> Iterator[list[str]]:
    viral = data / "viral"
    with lzma.open(viral / "lineages.tsv.xz", "rt") as file:
        published = list(csv.DictReader(file, delimiter="\t"))
    rows = rows_of(
        viral / "lineages.fa.xz", viral / "NC_045512.2.gb", "--annotation", viral / "sars_cov_2_genes.gff3"
    )
    substitutions = listed([row for row in rows if row["kind"] == "substitution"], "query", "name")
    amino_acids = {
        (lineage, change)
        for lineage, change in listed(rows, "query", "protein_change")
        if re.fullmatch(r".*:[A-Z*]\d+[A-Z*]", change)
    }
    yield [f"in {len(published)} lineages", "published", "of those, found", "reported", "of those, published"]
    for title, column, ours in (
        ("substitutions", "substitutions", substitutions),
        ("amino-acid substitutions", "amino_acid_substitutions", amino_acids),
    ):
        theirs = listed(published, "lineage", column)
        both = len(ours & theirs)
        yield [
            title,
            f"{len(theirs):,}",
            f"{both / len(theirs):.2%}",
            f"{len(ours):,}",
            f"{both / len(ours):.2%}",
        ]


def trace_table(data: Path) -> Iterator[list[str]]:
    traces = sorted((data / "sanger").glob("*.ab1"))
    yield ["trace", "bases trimmed", "bases covered", "differences"]
    for trace, row in zip(
        traces, rows_of(*traces, data / "sanger/reference.fa", "--per-sample"), strict=True
    ):
        yield [trace.name, row["trimmed"], row["covered"], str(len(listed([row], "query", "names")))]
