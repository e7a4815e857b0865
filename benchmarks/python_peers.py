"""Peers from PyPI, each called in its fastest exact way. A row is query, target, score and alignment."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import edlib
import parasail
import pyopal
import quicked
import sassy
from rapidfuzz.distance import Levenshtein

from benchmarks.jobs import Job

Records = list[tuple[str, str]]
Rows = Iterator[tuple[str, str, int, object]]


def _best(job: Job, query: str, targets: Records, scores: list[int]) -> Rows:
    for index in sorted(range(len(scores)), key=lambda index: -scores[index])[: job.top]:
        yield query, targets[index][0], scores[index], ""


def _pyopal(job: Job, queries: Records, targets: Records) -> Rows:
    aligner = pyopal.Aligner(job.costs.matrix, job.costs.gap_open, job.costs.gap_extend)
    database = pyopal.Database([letters for _, letters in targets])
    for name, letters in queries:
        yield from _best(
            job, name, targets, [hit.score for hit in aligner.align(letters, database, algorithm="sw")]
        )


def _parasail(layout: str, traced: bool, job: Job, queries: Records, targets: Records) -> Rows:
    costs, traced = job.costs, traced and not job.top
    matrix = (
        getattr(parasail, costs.matrix.lower())
        if costs.matrix
        else parasail.matrix_create("ACGT", costs.match, -costs.mismatch)
    )
    kind = {"global": "nw", "local": "sw", "fitting": "sg_dx"}[job.mode] + "_trace" * traced
    for index, (name, letters) in enumerate(queries):
        widths = (8, 16, 32) if job.top else (16, 32)
        profiles = {}

        def align(target: str, letters: str = letters, profiles: dict = profiles, widths: tuple = widths):
            for bits in widths:
                if bits not in profiles:
                    profiles[bits] = getattr(parasail, f"profile_create_{bits}")(letters, matrix)
                function = getattr(parasail, f"{kind}_{layout}_profile_{bits}")
                if not (
                    result := function(profiles[bits], target, costs.gap_open, costs.gap_extend)
                ).saturated:
                    break
            return result

        if job.top:
            yield from _best(job, name, targets, [align(target).score for _, target in targets])
            continue
        for target_name, target in targets[index : index + 1] if job.paired else targets:
            result = align(target)
            yield name, target_name, result.score, result.cigar.decode.decode() if traced else ""


def _each_pair(
    align: Callable[[str, str], tuple[int, object]], _job: Job, queries: Records, targets: Records
) -> Rows:
    for (query_name, query), (target_name, target) in product(queries, targets):
        yield query_name, target_name, *align(query, target)


def _quicked(a: str, b: str) -> tuple[int, object]:
    aligner = quicked.QuickedAligner()
    aligner.align(a, b)
    return aligner.getScore(), aligner.getCigar()


def _rapidfuzz(a: str, b: str) -> tuple[int, object]:
    edits = Levenshtein.editops(a, b, score_hint=1000)
    return len(edits), edits.as_list()


def _edlib(a: str, b: str) -> tuple[int, object]:
    result = edlib.align(a, b, task="path")
    return result["editDistance"], result["cigar"]


def _sassy(batched: bool, job: Job, queries: Records, targets: Records) -> Rows:
    searcher = sassy.Searcher("iupac" if batched else "dna", rc=False)
    patterns = [letters.encode() for _, letters in queries]
    for target_name, target in targets:
        text = target.encode()
        if batched:
            hits = [[] for _ in patterns]
            for length in set(map(len, patterns)):  # a batch must have one length
                chosen = [index for index, pattern in enumerate(patterns) if len(pattern) == length]
                batch = [patterns[index] for index in chosen]
                for hit in searcher.search_many(batch, [text], job.max_distance, 1, "batch_patterns"):
                    hits[chosen[hit.pattern_idx]].append(hit)
        else:
            hits = [searcher.search(pattern, text, job.max_distance) for pattern in patterns]
        for (name, _), found in zip(queries, hits, strict=True):
            if best := min(found, key=lambda hit: hit.cost, default=None):
                yield name, target_name, best.cost, best.cigar


PEERS: dict[str, Callable[[Job, Records, Records], Rows]] = {
    "pyopal": _pyopal,
    "parasail-scan": partial(_parasail, "scan", True),
    "parasail-striped": partial(_parasail, "striped", True),
    "parasail-score": partial(_parasail, "striped", False),
    "quicked": partial(_each_pair, _quicked),
    "rapidfuzz": partial(_each_pair, _rapidfuzz),
    "edlib": partial(_each_pair, _edlib),
    "sassy": partial(_sassy, False),
    "sassy-batch": partial(_sassy, True),
}
