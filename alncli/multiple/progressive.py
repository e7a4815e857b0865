"""Progressive alignment (Feng and Doolittle 1987): groups are joined two at a time, up a guide tree.

The two routes differ in the distances that give the tree, and in the evidence for each join.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from threading import Lock

from alncli.engine.backend import native
from alncli.engine.pool import Pool
from alncli.model.multiple import GuideTree
from alncli.multiple.job import Job
from alncli.multiple.tree import guide_tree, leaves_below, levels, sequence_weights

# Matches below these posterior probabilities are dropped.
MIN_LIBRARY_PROBABILITY = 0.02
MIN_PROFILE_PROBABILITY = 0.001
# The consistency step drops a letter's columns that fall below this share of its best one.
MIN_SHARE_OF_BEST = 0.1
# More intermediate sequences than this take time and add no accuracy.
MAX_INTERMEDIATES = 30
MAX_REFINEMENTS = 4

# Gives the pairs of columns of two groups that may belong together, each with a weight.
Evidence = Callable[[native.Group, native.Group], native.Matches]
# `map`, or a pool's.
Mapper = Callable[[Callable[[int], native.Group], list[int]], Iterable[native.Group]]


def align_accurately(job: Job) -> tuple[native.Group, GuideTree]:
    """Posterior probabilities for every pair of sequences, and their consistency in each join."""
    job.begin_stage(share=0.7, steps=job.pairs)
    library = job.family.library(MIN_LIBRARY_PROBABILITY)
    tree = guide_tree(library.distances(), job.monitor)
    weights = sequence_weights(tree)
    intermediates = _spread_over(tree)

    def evidence(a: native.Group, b: native.Group) -> native.Matches:
        # Fragments and outliers may be related to no intermediate, so each side adds its longest member.
        intermediate_weights = [0.0] * job.size
        for sequence in (*intermediates, job.longest_member(a), job.longest_member(b)):
            intermediate_weights[sequence] = 1.0
        return library.matches(a, b, weights, intermediate_weights, MIN_SHARE_OF_BEST)

    job.begin_stage(share=0.2, steps=job.size - 1)
    group = _join_up_the_tree(tree, job.lengths, evidence)

    cuts = _deepest_branches(tree)
    job.begin_stage(share=0.1, steps=len(cuts))
    for node in cuts:
        group = _refine(group, tree, node, evidence)
    return group, tree


def align_fast(job: Job) -> tuple[native.Group, GuideTree]:
    """A guide tree from shared words, and one table for each join of two profiles."""
    job.begin_stage(share=0.2, steps=job.pairs)
    distances = job.family.word_distances(job.parameters.class_numbers(), job.parameters.word_length)
    tree = guide_tree(distances, job.monitor)
    del distances  # the joins need the memory

    weights = sequence_weights(tree)
    threads = job.resources.threads
    half_memory = job.resources.max_memory // 2
    large_join = Lock()

    def evidence(a: native.Group, b: native.Group) -> native.Matches:
        with suppress(native.OverBudget):
            return job.family.matches(a, b, weights, MIN_PROFILE_PROBABILITY, half_memory // threads)
        # Joins that are too large for a thread's share take turns with the other half of the memory.
        with large_join:
            return job.family.matches(a, b, weights, MIN_PROFILE_PROBABILITY, half_memory)

    job.begin_stage(share=0.8, steps=job.size - 1)
    with Pool(threads) as pool:
        return _join_up_the_tree(tree, job.lengths, evidence, pool.map), tree


def _join(a: native.Group, b: native.Group, evidence: Evidence) -> native.Group:
    return a.join(b, evidence(a, b).heaviest_chain())


def _join_up_the_tree(
    tree: GuideTree, lengths: list[int], evidence: Evidence, mapper: Mapper = map
) -> native.Group:
    groups = {sequence: native.Group(sequence, length) for sequence, length in enumerate(lengths)}

    def join_children(node: int) -> native.Group:
        left, right = tree.children(node)
        return _join(groups.pop(left), groups.pop(right), evidence)

    for nodes in levels(tree):
        joined = list(mapper(join_children, nodes))
        groups.update(zip(nodes, joined, strict=True))
    return groups[tree.root]


def _refine(group: native.Group, tree: GuideTree, node: int, evidence: Evidence) -> native.Group:
    """Takes the sequences below a node out, and joins them to the others afresh (as in MUSCLE)."""
    below = set(leaves_below(tree, node))
    inside = group.part([sequence in below for sequence in range(tree.leaves)])
    outside = group.part([sequence not in below for sequence in range(tree.leaves)])
    return _join(inside, outside, evidence)


def _spread_over(tree: GuideTree) -> list[int]:
    """The intermediates of every join: the leaves are cut into equal runs, and each gives its middle one."""
    leaves = leaves_below(tree, tree.root)
    runs = min(len(leaves), MAX_INTERMEDIATES)
    return [leaves[(2 * run + 1) * len(leaves) // (2 * runs)] for run in range(runs)]


def _deepest_branches(tree: GuideTree) -> list[int]:
    """The nodes whose joins were the least sure, since their two sides lay furthest apart; deepest last."""
    deepest_first = sorted(tree.merges, key=lambda merge: -merge.height)
    nodes: list[int] = []
    # A cut at the very deepest merge would only repeat the last join.
    for merge in deepest_first[1:]:
        nodes += [merge.left, merge.right]
    return list(reversed(nodes[:MAX_REFINEMENTS]))
