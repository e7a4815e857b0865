"""Times aln beside its peers, checks that their scores are equal, and prints a Markdown table."""

import os
import pickle
import shlex
import subprocess
import sys
from operator import mul
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks.inputs import read_fasta, write_inputs
from benchmarks.jobs import JOBS, Job

NATIVE_PEERS = ("wfa2", "biwfa", "ksw2")


class Bench:
    def __init__(self, folder: Path, data: Path | None, repeats: int, options: list[str]) -> None:
        self._folder, self._data, self._repeats, self._options = folder, data, repeats, options

    def row(self, job: Job) -> str:
        files = write_inputs(job.inputs, self._data, self._folder)
        # Taking turns spreads a machine's moods evenly over the aligners.
        rounds = [
            {name: self._run(name, job, *files) for name in ("aln", *job.peers)} for _ in range(self._repeats)
        ]
        for peer in job.peers:
            if self._scores(peer) != self._scores("aln"):
                raise click.ClickException(f"{job.name}: aln and {peer} give different scores")
        seconds, megabytes = min(times["aln"] for times in rounds)
        peers = sorted((min(times[peer][0] for times in rounds), peer) for peer in job.peers)
        a, b = ([len(letters) for _, letters in read_fasta(file)] for file in files)
        cells = sum(map(mul, a, b)) if job.paired else sum(a) * sum(b)
        listed = ", ".join(f"{peer} {time:.2f}" for time, peer in peers)
        return (
            f"| {job.name} | {seconds:.3f} | {listed} | **{peers[0][0] / seconds:.1f}** | {job.goal} "
            f"| {cells / seconds / 1e9:,.1f} | {megabytes:.0f} |"
        )

    def _run(self, aligner: str, job: Job, a: Path, b: Path) -> list[float]:
        output = self._folder / f"{aligner}.tsv"
        request = pickle.dumps((aligner, job, a, b, output, self._options))
        command = [sys.executable, "-m", "benchmarks.timed"]
        if aligner in NATIVE_PEERS:
            costs = job.costs and (
                job.costs.match,
                job.costs.mismatch,
                job.costs.gap_open,
                job.costs.gap_extend,
            )
            command = list(map(str, [self._native_peers(), aligner, a, b, output, *(costs or ())]))
        printed = subprocess.run(command, input=request, stdout=subprocess.PIPE, check=True).stdout
        return list(map(float, printed.split()))

    def _native_peers(self) -> Path:
        program = self._folder / "native_peers"
        if not program.exists():
            source = Path(__file__).with_name("native_peers.cpp")
            flags = ["-O2", "-std=c++17", "-I/usr/include/wfa2lib", "-lwfa2", "-lminimap2", "-lz", "-fopenmp"]
            if subprocess.run(["c++", source, "-o", program, *flags]).returncode:
                raise click.ClickException("WFA2 and ksw2 need Debian's libwfa2-dev and libminimap2-dev")
        return program

    def _scores(self, aligner: str) -> list[list[str]]:
        return [line.split("\t")[:3] for line in (self._folder / f"{aligner}.tsv").read_text().splitlines()]


@click.command(help=__doc__)
@click.argument("jobs", nargs=-1, type=click.Choice(list(JOBS)))
@click.option(
    "--data", type=click.Path(exists=True, path_type=Path), help="Public data, in place of generated."
)
@click.option("--repeats", default=3, show_default=True, help="Runs of each aligner; the fastest counts.")
@click.option("--other-scoring", is_flag=True, help="5/-4 with gaps 16/4, and PAM250 with 15/2.")
@click.option("--aln-options", default="--threads 1", show_default=True)
def main(
    jobs: tuple[str, ...], data: Path | None, repeats: int, other_scoring: bool, aln_options: str
) -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    click.echo(
        "| job | aln, s | peers, s | ratio | goal | G cells/s | peak MB |\n|---|--:|---|--:|--:|--:|--:|"
    )
    with TemporaryDirectory() as folder:
        bench = Bench(Path(folder), data, repeats, shlex.split(aln_options))
        for name in jobs or JOBS:
            click.echo(bench.row(JOBS[name].with_other_scoring() if other_scoring else JOBS[name]))


main()
