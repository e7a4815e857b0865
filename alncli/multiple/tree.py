"""The guide tree, and what follows from its shape."""

from collections.abc import Sequence
from functools import reduce

from alncli.engine.backend import native
from alncli.model.multiple import GuideTree, Merge

# Keeps the weight of a sequence above zero, however close its relatives are.
_SHORTEST_BRANCH = 0.005


def guide_tree(distances: native.Distances, monitor: native.Monitor) -> GuideTree:
    return GuideTree(tuple(Merge(a, b, distance / 2) for a, b, distance in distances.cluster(monitor)))


def members(tree: GuideTree, node: int) -> list[int]:
    """The sequences below a node."""
    found, waiting = [], [node]
    while waiting:
        if children := tree.children(node := waiting.pop()):
            waiting += children
        else:
            found.append(node)
    return found


def sequence_weights(tree: GuideTree) -> list[float]:
    """The sequences below a branch share its length, so near copies count about once (as in Clustal W)."""
    sizes = [1] * tree.leaves
    for left, right, _ in tree.merges:
        sizes.append(sizes[left] + sizes[right])
    weights = [0.0] * len(sizes)
    for node in range(tree.root, tree.leaves - 1, -1):
        for child in tree.children(node):
            weights[child] = weights[node] + (tree.height(node) - tree.height(child)) / sizes[child]
    return [max(0.0, weight) + _SHORTEST_BRANCH for weight in weights[: tree.leaves]]


def waves(tree: GuideTree) -> list[list[int]]:
    """The inner nodes, in rounds that each need only the rounds before."""
    depths = [0] * tree.leaves
    rounds: dict[int, list[int]] = {}
    for node, (left, right, _) in enumerate(tree.merges, tree.leaves):
        depths.append(1 + max(depths[left], depths[right]))
        rounds.setdefault(depths[node], []).append(node)
    return list(rounds.values())


def with_copies(tree: GuideTree, copies: Sequence[Sequence[int]]) -> GuideTree:
    """The tree in which leaf k has become the leaves `copies[k]`, at no distance from each other."""
    leaves = sum(map(len, copies))
    merges: list[Merge] = []

    def merged(left: int, right: int, height: float = 0.0) -> int:
        merges.append(Merge(left, right, height))
        return leaves + len(merges) - 1

    new_nodes = [reduce(merged, same) for same in copies]
    for left, right, height in tree.merges:
        new_nodes.append(merged(new_nodes[left], new_nodes[right], height))
    return GuideTree(tuple(merges))
