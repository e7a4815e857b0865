"""`--preset emboss` against the programs that it is named after."""

import re
import subprocess

import pytest
from Bio import SeqIO
from support.command import SAMPLES, need


@pytest.mark.parametrize(("command", "program"), [("global", "needle"), ("local", "water")])
@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("hba.fa", "hbb.fa"),
        ("opsins.fa", "opsins.fa"),
        ("hbb.fa", "opsins.fa"),
        ("rhodopsin_rat.fa", "rhodopsin_frog.fa"),
        ("epsilon_globin.fa", "rhodopsin_rat.fa"),
    ],
)
def test_scores_are_equal(aln, command, program, a, b):
    expected = []
    for record in SeqIO.parse(SAMPLES / a, "fasta"):
        SeqIO.write(record, "query.fa", "fasta")
        arguments = ["query.fa", SAMPLES / b, "-gapopen", "10", "-gapextend", "0.5", "-auto", "-stdout"]
        report = subprocess.run(
            [need(program), *arguments], capture_output=True, text=True, check=True
        ).stdout
        expected += map(float, re.findall(r"# Score: (\S+)", report))
    assert [
        float(row["score"]) for row in aln.rows(command, SAMPLES / a, SAMPLES / b, "--preset", "emboss")
    ] == expected
