"""Runs one aligner on one job in a process of its own, and prints the seconds it took once started up."""

import pickle
import sys
import time
from pathlib import Path

from benchmarks.inputs import read_fasta
from benchmarks.jobs import Job


def time_aln(job: Job, a: Path, b: Path, output: Path, options: list[str]) -> float:
    import alncli.engine.pool  # noqa: F401 (part of start-up, though a tiny job does without it)
    from alncli.cli import run

    arguments = [*job.arguments(), "-f", "tsv", "--no-header", "-o", str(output), *options]
    tiny = output.with_suffix(".fa")
    tiny.write_text(">tiny\nMKWEL\n" if job.costs and job.costs.matrix else ">tiny\nACGT\n")
    run([*arguments, str(tiny), str(tiny)])
    started = time.perf_counter()
    if status := run([*arguments, str(a), str(b)]):
        sys.exit(status)
    return time.perf_counter() - started


def time_peer(peer: str, job: Job, a: Path, b: Path, output: Path) -> float:
    from benchmarks.python_peers import PEERS

    started = time.perf_counter()
    with output.open("w") as rows:
        for query, target, score, alignment in PEERS[peer](job, read_fasta(a), read_fasta(b)):
            rows.write(f"{query}\t{target}\t{score}\t{alignment}\n")
    return time.perf_counter() - started


def peak_megabytes() -> float:
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1000


if __name__ == "__main__":
    aligner, job, a, b, output, options = pickle.load(sys.stdin.buffer)
    seconds = (
        time_aln(job, a, b, output, options) if aligner == "aln" else time_peer(aligner, job, a, b, output)
    )
    print(seconds, peak_megabytes())
