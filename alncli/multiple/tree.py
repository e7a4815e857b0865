"""The guide tree, and what follows from its shape."""

from collections.abc import Sequence

from alncli.engine.backend import native
from alncli.model.multiple import GuideTree, Merge

# Keeps the weight of a sequence above zero, however close its relatives are.
_MIN_WEIGHT = 0.005


def guide_tree(distances: native.Distances, monitor: native.Monitor) -> GuideTree:
    merges = distances.cluster(monitor)
    return GuideTree(tuple(Merge(left, right, distance / 2) for left, right, distance in merges))


def leaves_below(tree: GuideTree, node: int) -> list[int]:
    """In depth-first order, so relatives stand together. A tree can be too deep for recursion."""
    leaves = []
    stack = [node]
    while stack:
        top = stack.pop()
        if top < tree.leaves:
            leaves.append(top)
        else:
            stack += tree.children(top)
    return leaves


def sequence_weights(tree: GuideTree) -> list[float]:
    """The weights of Clustal W (Thompson, Higgins and Gibson 1994), by which near copies count about once.

    The leaves below a branch share its length equally, and a leaf's weight is the sum of its shares.
    """
    leaf_counts = [1] * tree.leaves
    for merge in tree.merges:
        leaf_counts.append(leaf_counts[merge.left] + leaf_counts[merge.right])

    weights = [0.0] * len(leaf_counts)
    for node in reversed(range(tree.leaves, tree.root + 1)):
        for child in tree.children(node):
            branch_length = tree.height(node) - tree.height(child)
            weights[child] = weights[node] + branch_length / leaf_counts[child]
    return [max(0.0, weight) + _MIN_WEIGHT for weight in weights[: tree.leaves]]


def levels(tree: GuideTree) -> list[list[int]]:
    """The inner nodes, from the leaves up. Those of one level have their children in the levels before."""
    level_of = [0] * tree.leaves
    nodes_at: dict[int, list[int]] = {}
    for node, merge in enumerate(tree.merges, start=tree.leaves):
        level = 1 + max(level_of[merge.left], level_of[merge.right])
        level_of.append(level)
        nodes_at.setdefault(level, []).append(node)
    return list(nodes_at.values())


def with_copies(tree: GuideTree, copies: Sequence[Sequence[int]]) -> GuideTree:
    """The tree in which leaf k has become the leaves `copies[k]`, at no distance from each other."""
    leaves = sum(len(same) for same in copies)
    merges: list[Merge] = []

    def add_node(left: int, right: int, height: float) -> int:
        merges.append(Merge(left, right, height))
        return leaves + len(merges) - 1

    new_node_of = []
    for first, *others in copies:
        node = first
        for other in others:
            node = add_node(node, other, 0.0)
        new_node_of.append(node)
    for left, right, height in tree.merges:
        new_node_of.append(add_node(new_node_of[left], new_node_of[right], height))
    return GuideTree(tuple(merges))
