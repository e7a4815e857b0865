"""The textbook methods, weighted costs, tokens and subsequences, each against an independent answer."""

import re
from itertools import combinations
from pathlib import Path

import pytest
from support import generate, oracle
from support.command import fasta
from support.engine import BACKENDS, answer_of, full_table, run, zipped

from alncli.model.alphabet import Alphabet
from alncli.model.job import Mode, Problem
from alncli.model.scoring import Identity, Scoring


def runs_of(cigar):
    return [(int(length), operation) for length, operation in re.findall(r"(\d+)(\D)", cigar)]


@pytest.mark.parametrize(
    ("method", "command", "scores"),
    [
        *(
            (method, "edit-distance", (0, -1, 1))
            for method in ("table", "hirschberg", "banded", "four-russians")
        ),
        *(
            (method, "global --match 3 --mismatch 2 --gap 2", (3, -2, 2))
            for method in ("table", "hirschberg", "banded")
        ),
        *((method, "lcs", (1, -1, 0)) for method in ("hirschberg", "banded")),
    ],
)
def test_each_method_finds_an_optimal_alignment(aln, method, command, scores):
    rng = generate.rng_for("methods", method)
    pairs = [generate.pair(rng, "ACGT", length) for length in range(40)]
    fasta("pairs.fa", *(side for pair in pairs for side in pair))
    match, mismatch, gap = scores
    arguments = (lambda x, y: match if x == y else mismatch), gap, gap
    for (a, b), row in zip(pairs, aln.rows(f"{command} pairs.fa --paired --method {method}"), strict=True):
        score = int(row["score"]) if "score" in row else -int(row["distance"])
        assert (
            score
            == oracle.align(a, b, *arguments).score
            == oracle.rescore(a, b, runs_of(row["cigar"]), *arguments)
        )


def test_each_method_reports_its_work(aln):
    a = generate.letters(generate.rng_for("work"), "ACGT", 300)
    work = {
        method: int(aln.rows(f"edit-distance --method {method} -s", a, a[:100] + a[101:] + "A")[0]["cells"])
        for method in ("table", "hirschberg", "banded", "four-russians")
    }
    assert work["table"] == 90_000
    assert 1.9 * 90_000 < work["hirschberg"] < 2.1 * 90_000
    assert 300 < work["banded"] < 3000
    assert 10 < work["four-russians"] <= 16 * 9 * 9


@pytest.mark.parametrize(
    "command", ["global --free-ends a-end,b-start", "local --strand both", "fitting --gap 1.5"]
)
def test_the_table_method_gives_the_native_alignment(aln, command):
    rng = generate.rng_for("table", command)
    fasta("pairs.fa", *(side for length in range(30) for side in generate.pair(rng, "ACGTN", length)))
    columns = "--paired --columns score,cigar,query_start,target_start,strand"
    assert aln.rows(f"{command} pairs.fa {columns} --method table") == aln.rows(
        f"{command} pairs.fa {columns}"
    )


def weighted_distance(a, b, cost, mode):
    row = [0]
    for y in b:
        row.append(0 if mode == "fitting" else row[-1] + cost["-", y])
    for x in a:
        above, row = row, [row[0] + cost[x, "-"]]
        for j, y in enumerate(b):
            row.append(min(above[j] + cost[x, y], above[j + 1] + cost[x, "-"], row[j] + cost["-", y]))
    return row[-1] if mode == "global" else min(row)


@pytest.mark.parametrize("seed", range(36))
def test_weighted_distances(aln, monkeypatch, seed):
    rng = generate.rng_for("weights", seed)
    mode, prices = ("global", "fitting", "prefix")[seed % 3], (0, 0.5, 1, 2, 3, 7, 300)
    insert, delete, substitute = rng.choices(prices, k=3)
    cost = {
        (x, y): 0 if x == y else insert if x == "-" else delete if y == "-" else substitute
        for x in "ACGT-"
        for y in "ACGT-"
    }
    options = f"--insert-cost {insert} --delete-cost {delete} --substitute-cost {substitute}"
    if seed % 2:
        cost = {
            (x, y): price if x == y or (x == "-" and seed % 4 == 1) else rng.choice(prices)
            for (x, y), price in cost.items()
        }
        rows = (x + "".join(f" {cost[x, y]}" for y in "ACGT-") for x in "ACGT-")
        Path("costs.txt").write_text("\n".join(["A C G T -", *rows]))
        options = "--costs costs.txt"
    pairs = [generate.pair(rng, "ACGT", length) for length in (*range(20), 150)]
    fasta("pairs.fa", *(side for pair in pairs for side in pair))
    command = f"edit-distance pairs.fa --paired --mode {mode} {options}"
    command += " --columns distance,query_aligned,target_aligned"
    rows = aln.rows(command)
    for (a, b), row in zip(pairs, rows, strict=True):
        paid = sum(map(cost.get, zip(row["query_aligned"], row["target_aligned"], strict=True)))
        assert float(row["distance"]) == weighted_distance(a, b, cost, mode) == paid
    for backend in BACKENDS:
        monkeypatch.setenv("ALN_BACKEND", backend)
        assert aln.rows(f"{command} --max-distance 6") == [row for row in rows if float(row["distance"]) <= 6]


@pytest.mark.parametrize(
    ("costs", "axiom"),
    [
        ("--substitute-cost 2", None),
        ("--substitute-cost 0", "identity"),
        ("--insert-cost 2", "symmetry"),
        ("--substitute-cost 3", "triangle"),
    ],
)
def test_costs_that_are_no_metric_get_a_note(aln, costs, axiom):
    ran = aln(f"edit-distance -s ab ba {costs}")
    assert ran.status == 0
    assert axiom in ran.err if axiom else ran.err == ""


@pytest.mark.parametrize("seed", range(16))
def test_bit_parallel_subsequences(seed):
    rng = generate.rng_for("lcs", seed)
    alphabet, letters = rng.choice(
        [(Alphabet.DNA, "ACGT"), (Alphabet.DNA, "ACGTN"), (Alphabet.TEXT, generate.UNICODE)]
    )
    problem = Problem(Mode.GLOBAL, Scoring(alphabet, Identity(1, -1), 0, 0))
    pairing = zipped(
        [
            generate.pair(rng, letters, length)
            for length in (0, 1, 63, 64, 65, 129, 1025, rng.choice((500, 3600)))
        ]
    )
    expected = list(map(answer_of, full_table(pairing, problem)))
    for backend in BACKENDS:
        assert list(map(answer_of, run(pairing, problem, backend, "bits"))) == expected


@pytest.mark.parametrize(("unit", "separator"), [("word", " \n "), ("line", "\n")])
def test_tokens_align_like_letters(aln, unit, separator):
    a, b = generate.pair(generate.rng_for("tokens"), generate.UNICODE, 900)
    for name, text in (("a.txt", a), ("b.txt", b)):
        Path(name).write_text(separator.join(f">{ord(letter)}" for letter in text) + "\n")
    for command in ("edit-distance", "lcs", "local"):
        columns = "--columns score,cigar,query_length"
        assert aln.rows(f"{command} a.txt b.txt --unit {unit} {columns}") == aln.rows(
            f"{command} {columns} -s", a, b
        )


@pytest.mark.parametrize("ends", ["none", "all", "a-start,b-end"])
def test_a_sum_of_pairs_is_the_sum_of_its_pairs(aln, ends):
    rng = generate.rng_for("pairs", ends)
    rows = [generate.letters(rng, "ACGT----", 30) for _ in range(6)] + ["-" * 30]
    fasta("rows.fa", *rows)
    command = f"score --alphabet dna --gap-extend 0.5 --free-ends {ends} -f tsv --no-header"
    pairs = [float(aln.text(f"{command} -s --", *pair).split("\t")[2]) for pair in combinations(rows, 2)]
    assert list(map(float, aln.text(f"{command} rows.fa").split())) == [7, 30, sum(pairs)]


@pytest.mark.parametrize("scoring", ["", "--preset emboss"])
def test_an_optimal_alignment_scores_the_optimum(aln, scoring):
    aln.text(f"global sample_data/hba.fa sample_data/hbb.fa -o pair.fa {scoring}")
    (row,) = aln.rows(f"score pair.fa {scoring}")
    assert row["score"] == row["optimum"] == ("292.5" if scoring else "282")
