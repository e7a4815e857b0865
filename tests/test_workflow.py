"""The example workflows, run for real. Each must end in the bytes of a single run."""

from pathlib import Path

import pytest
from support.command import ALN, ROOT, need, shell

SNAKEMAKE = (
    f"snakemake -s {ROOT}/workflow/Snakefile --config queries=sample_data/opsins.fa shards=3 "
    "command='local --min-score 300' output='all pairs.tsv' "
)
SUBMIT = (
    "--executor cluster-generic --cluster-generic-submit-cmd ./submit --jobs 3 "
    "--seconds-between-status-checks 1"
)

# Stands in for aln. It logs each shard, and the first time round, shard 2 is killed while it is writing.
KILLER = """#!/bin/bash
shard=$(echo "$*" | grep -o '[0-9]/3')
echo $shard >> started.log
if [ $shard = 2/3 ] && [ ! -e killed ]; then
    touch killed
    {aln} global <(yes $'>r\\nACGT') sample_data/rhodopsin_rat.fa -o "${{@: -1}}" &
    until find . -name '*.partial' -size +0 | grep -q .; do sleep 0.05; done
    kill -9 $!; wait $!; exit
fi
exec {aln} "$@"
"""


@pytest.fixture
def whole(aln):
    return aln.text("local --min-score 300 sample_data/opsins.fa -f tsv")


def script(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)
    Path(name).chmod(0o755)


def test_make(whole):
    need("make")
    shell(f"make -f {ROOT}/workflow/Makefile -j 2 COMMAND='local --min-score 300'")
    assert Path("alignments.tsv").read_text() == whole


def test_snakemake_on_this_machine(whole):
    need("snakemake")
    shell(SNAKEMAKE + "--cores 2")
    assert Path("all pairs.tsv").read_text() == whole


def test_snakemake_on_a_cluster_resumes_after_a_killed_shard(whole):
    need("snakemake")
    script("submit", '#!/bin/bash\nnohup bash "$1" >> jobs.log 2>&1 &\necho $!\n')
    script("bin/aln", KILLER.format(aln=" ".join(ALN)))
    command = f"PATH=$PWD/bin:$PATH {SNAKEMAKE} {SUBMIT} --keep-going"
    shell(command, status=1)
    assert sorted(path.name for path in Path("all pairs.tsv.parts").glob("*.tsv")) == [
        "1-of-3.tsv",
        "3-of-3.tsv",
    ]
    shell(command + " --rerun-incomplete")
    assert Path("all pairs.tsv").read_text() == whole
    assert sorted(Path("started.log").read_text().split()) == ["1/3", "2/3", "2/3", "3/3"]


@pytest.mark.usefixtures("aln")
def test_the_slurm_profile_plans_the_same_jobs():
    need("snakemake")
    assert (
        shell(f"{SNAKEMAKE} --profile {ROOT}/workflow/profiles/slurm --dry-run").stdout.count("mem_mb=4000")
        == 4
    )
