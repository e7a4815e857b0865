"""The accurate route: probabilities for every pair of sequences, and the whole family's say in each join."""

from alncli.engine.backend import native
from alncli.model.multiple import GuideTree
from alncli.multiple.job import Job
from alncli.multiple.progressive import along_tree, refined
from alncli.multiple.tree import guide_tree, sequence_weights

# Matches below this probability are dropped, as are columns below this share of a letter's best column.
LEAST_PROBABILITY = 0.01
FAINT = 0.05
MOST_REFINEMENTS = 2


def align(job: Job) -> tuple[native.Group, GuideTree]:
    job.begin_stage(0.6, job.pairs)
    library = job.family.library(LEAST_PROBABILITY)
    tree = guide_tree(library.distances(), job.monitor)
    weights = sequence_weights(tree)

    def evidence(a: native.Group, b: native.Group) -> native.Matches:
        return library.matches(a, b, weights, [1.0] * job.size, FAINT)

    job.begin_stage(0.25, job.size - 1)
    group = along_tree(tree, job.lengths, evidence)
    cuts = _deepest_branches(tree)
    job.begin_stage(0.15, len(cuts))
    return refined(group, tree, cuts, evidence), tree


def _deepest_branches(tree: GuideTree) -> list[int]:
    """The nodes whose joins were the least sure, since their two sides lay furthest apart."""
    by_depth = sorted(tree.merges, key=lambda merge: -merge.height)
    return [node for left, right, _ in by_depth[1:] for node in (left, right)][:MOST_REFINEMENTS][::-1]
