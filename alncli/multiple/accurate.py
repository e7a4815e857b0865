"""The accurate route: probabilities for every pair of sequences, and the whole family's say in each join."""

from alncli.engine.backend import native
from alncli.model.multiple import GuideTree
from alncli.multiple.job import Job
from alncli.multiple.progressive import along_tree, refined
from alncli.multiple.tree import guide_tree, members, sequence_weights

# Matches below this probability are dropped, as are columns below this share of a letter's best column.
LEAST_PROBABILITY = 0.02
FAINT = 0.1
# More witnesses than this take time and add no accuracy.
MOST_WITNESSES = 30
MOST_REFINEMENTS = 4


def align(job: Job) -> tuple[native.Group, GuideTree]:
    job.begin_stage(0.7, job.pairs)
    library = job.family.library(LEAST_PROBABILITY)
    tree = guide_tree(library.distances(), job.monitor)
    weights, witnesses = sequence_weights(tree), _witnesses(tree)

    def evidence(a: native.Group, b: native.Group) -> native.Matches:
        # Fragments and outliers may be kin to no witness, so each side adds one of its own.
        own = {max(side.members, key=job.lengths.__getitem__) for side in (a, b)}
        says = [float(sequence in witnesses or sequence in own) for sequence in range(job.size)]
        return library.matches(a, b, weights, says, FAINT)

    job.begin_stage(0.2, job.size - 1)
    group = along_tree(tree, job.lengths, evidence)
    cuts = _deepest_branches(tree)
    job.begin_stage(0.1, len(cuts))
    return refined(group, tree, cuts, evidence), tree


def _witnesses(tree: GuideTree) -> set[int]:
    """The third sequences that have a say in every join, spread evenly over the tree."""
    order, count = members(tree, tree.root), min(tree.leaves, MOST_WITNESSES)
    return {order[(2 * k + 1) * tree.leaves // (2 * count)] for k in range(count)}


def _deepest_branches(tree: GuideTree) -> list[int]:
    """The nodes whose joins were the least sure, since their two sides lay furthest apart."""
    by_depth = sorted(tree.merges, key=lambda merge: -merge.height)
    return [node for left, right, _ in by_depth[1:] for node in (left, right)][:MOST_REFINEMENTS][::-1]
