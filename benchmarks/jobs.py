"""The jobs, their peers, and the ratio that aln aims for on each."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Costs:
    gap_open: int
    gap_extend: int
    matrix: str | None = None
    match: int = 0
    mismatch: int = 0  # a penalty


DNA = Costs(7, 2, match=2, mismatch=3)
PROTEIN = Costs(12, 1, "BLOSUM62")
_OTHER = {DNA: Costs(16, 4, match=5, mismatch=4), PROTEIN: Costs(15, 2, "PAM250")}


@dataclass(frozen=True)
class Job:
    name: str
    inputs: str  # which set of benchmarks/inputs.py
    mode: str
    costs: Costs | None  # None for edit distance
    peers: tuple[str, ...]
    goal: float
    paired: bool = False
    top: int | None = None
    max_distance: int | None = None

    def with_other_scoring(self) -> "Job":
        return replace(self, costs=self.costs and _OTHER[self.costs])

    def arguments(self) -> list[str]:
        words = [self.mode] if self.costs else ["edit-distance", "--mode", self.mode]
        if (costs := self.costs) and costs not in (DNA, PROTEIN):
            letters = (
                f"--matrix {costs.matrix}"
                if costs.matrix
                else f"--match {costs.match} --mismatch {costs.mismatch}"
            )
            words += f"{letters} --gap-open {costs.gap_open} --gap-extend {costs.gap_extend}".split()
        words += ["--paired"] * self.paired
        words += ["--score-only", "--top", str(self.top)] if self.top else []
        return words + (["--max-distance", str(self.max_distance)] if self.max_distance is not None else [])


JOBS = {
    job.name: job
    for job in (
        Job("search", "search", "local", PROTEIN, ("pyopal", "parasail-striped"), 2, top=10),
        Job("reads", "reads", "global", DNA, ("wfa2", "ksw2"), 1.5, paired=True),
        Job("proteins", "proteins", "global", PROTEIN, ("parasail-scan",), 3),
        Job("mito", "mito", "global", DNA, ("ksw2", "biwfa"), 8, paired=True),
        Job("mito-local", "mito", "local", DNA, ("parasail-scan", "parasail-striped"), 3, paired=True),
        Job("pylori", "pylori", "global", DNA, ("biwfa",), 8),
        Job("near-identical", "near-identical", "global", DNA, ("biwfa", "wfa2"), 1, paired=True),
        Job("affine-1M", "1M-1", "global", DNA, ("biwfa",), 2),
        Job("edit-1M-1", "1M-1", "global", None, ("quicked", "rapidfuzz", "biwfa"), 3),
        Job("edit-1M-10", "1M-10", "global", None, ("quicked",), 3),
        Job("edit-ont", "ont", "global", None, ("quicked", "rapidfuzz", "edlib"), 3),
        Job("primers", "primers", "fitting", None, ("sassy", "sassy-batch"), 2, max_distance=3),
        Job("genes", "genes", "fitting", DNA, ("parasail-score",), 2),
    )
}
