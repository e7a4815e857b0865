"""The fast route: a guide tree from shared words, and one table for each join of two profiles."""

from contextlib import suppress
from threading import Lock

from alncli.engine.backend import native
from alncli.engine.pool import Pool
from alncli.model.multiple import GuideTree
from alncli.multiple.job import Job
from alncli.multiple.progressive import along_tree
from alncli.multiple.tree import guide_tree, sequence_weights

LEAST_PROBABILITY = 0.001


def align(job: Job) -> tuple[native.Group, GuideTree]:
    job.begin_stage(0.2, job.pairs)
    distances = job.family.word_distances(job.parameters.classes(), job.parameters.word_length)
    tree = guide_tree(distances, job.monitor)
    del distances
    job.begin_stage(0.8, job.size - 1)
    return _join_profiles(job, tree), tree


def _join_profiles(job: Job, tree: GuideTree) -> native.Group:
    weights = sequence_weights(tree)
    threads, memory = job.resources.threads, job.resources.max_memory
    large_join = Lock()

    def evidence(a: native.Group, b: native.Group) -> native.Matches:
        with suppress(native.OverBudget):
            return job.family.matches(a, b, weights, LEAST_PROBABILITY, memory // (2 * threads))
        # Joins that are too large for a thread's share take turns with the other half of the memory.
        with large_join:
            return job.family.matches(a, b, weights, LEAST_PROBABILITY, memory // 2)

    with Pool(threads) as pool:
        return along_tree(tree, job.lengths, evidence, pool.map)
