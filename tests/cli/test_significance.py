"""E-values and bit scores, against BLAST."""

import pytest
from support.command import need, shell


def blast(program, query, targets, options):
    need(program)
    kind, columns = "prot" if program == "blastp" else "nucl", "qseqid sseqid score evalue bitscore"
    script = f"makeblastdb -in {targets} -dbtype {kind} -out db >/dev/null\n"
    script += f"{program} -query {query} -db db {options} -evalue 1000 -max_hsps 1 -outfmt '6 {columns}'"
    return [line.split("\t") for line in shell(script).stdout.splitlines()]


def compare(rows, hits):
    ours = {(row["query"], row["target"], row["score"]): row for row in rows}
    shared = [
        (ours[tuple(hit[:3])], hit) for hit in hits if tuple(hit[:3]) in ours and float(hit[3]) > 1e-170
    ]
    assert shared
    for row, hit in shared:
        assert float(row["evalue"]) == pytest.approx(
            float(hit[3]), rel=0.06, abs=0.0005 * (float(hit[3]) >= 0.001)
        )
        assert float(row["bit_score"]) == pytest.approx(float(hit[4]), abs=1)


COLUMNS = "--columns query,target,score,evalue,bit_score"


@pytest.mark.parametrize(
    ("matrix", "opening", "extend"),
    [
        ("BLOSUM62", 11, 1),
        ("BLOSUM45", 15, 2),
        ("BLOSUM50", 13, 2),
        ("BLOSUM90", 10, 1),
        ("PAM30", 9, 1),
        ("PAM70", 10, 1),
        ("PAM250", 14, 2),
    ],
)
def test_proteins(aln, matrix, opening, extend):
    shell("cat sample_data/{hba,hbb,opsins}.fa > all.fa")
    hits = blast(
        "blastp",
        "all.fa",
        "all.fa",
        f"-comp_based_stats 0 -matrix {matrix} -gapopen {opening} -gapextend {extend}",
    )
    compare(
        aln.rows(
            f"local all.fa all.fa --matrix {matrix} --gap-open {opening + extend} --gap-extend {extend} "
            f"{COLUMNS}"
        ),
        hits,
    )


@pytest.mark.parametrize(
    ("match", "mismatch", "opening", "extend"), [(2, 3, 5, 2), (2, 3, 4, 4), (1, 2, 2, 2), (1, 3, 2, 1)]
)
def test_dna(aln, match, mismatch, opening, extend):
    shell(
        "cat sample_data/{epsilon_globin,rhodopsin_frog}.fa > targets.fa; head -4 "
        "sample_data/rhodopsin_rat.fa > query.fa"
    )
    options = "-task blastn -dust no -word_size 7 -strand plus"
    options += f" -reward {match} -penalty -{mismatch} -gapopen {opening} -gapextend {extend}"
    scoring = f"--match {match} --mismatch {mismatch} --gap-open {opening + extend} --gap-extend {extend}"
    compare(
        aln.rows(f"local query.fa targets.fa {scoring} {COLUMNS}"),
        blast("blastn", "query.fa", "targets.fa", options),
    )


def test_the_filter_and_the_summary(aln):
    shell("cat sample_data/{opsins,hbb}.fa > all.fa")
    assert [row["target"] for row in aln.rows("local sample_data/hba.fa all.fa --max-evalue 1e-5")] == [
        "HBB_HUMAN"
    ]
    assert "E-value     " in aln.text("local sample_data/hba.fa sample_data/hbb.fa")


def test_the_filter_is_a_threshold_for_hits(aln):
    job = f"local sample_data/epsilon_globin.fa sample_data/globin_region.fa {COLUMNS}"
    expected = [row for row in aln.rows(f"{job} --hits 40") if float(row["evalue"]) <= 1e-40]
    assert 4 < len(expected) < 40
    assert aln.rows(f"{job} --hits all --max-evalue 1e-40") == expected


@pytest.mark.parametrize(
    "scoring", ["--gap-open 11", "--preset emboss", "--matrix BLOSUM80 --gap-open 11", "--match 2"]
)
def test_no_number_is_invented(aln, scoring):
    job = f"local sample_data/hba.fa sample_data/hbb.fa {scoring}"
    assert "E-value" not in aln.text(job)
    assert "no constants" in aln.refusal(2, f"{job} --max-evalue 1")
    assert "no constants" in aln.refusal(2, f"{job} --columns bit_score")
