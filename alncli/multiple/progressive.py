"""Joining groups of aligned sequences: up the guide tree, then again across its branches."""

from collections.abc import Callable, Iterable

from alncli.engine.backend import native
from alncli.model.multiple import GuideTree
from alncli.multiple.tree import members, waves

# Which columns of two groups may belong together.
Evidence = Callable[[native.Group, native.Group], native.Matches]
Mapper = Callable[[Callable[[int], native.Group], list[int]], Iterable[native.Group]]


def joined(a: native.Group, b: native.Group, evidence: Evidence) -> native.Group:
    return a.join(b, evidence(a, b).heaviest_chain())


def along_tree(tree: GuideTree, lengths: list[int], evidence: Evidence, each: Mapper = map) -> native.Group:
    groups = {sequence: native.Group(sequence, length) for sequence, length in enumerate(lengths)}

    def group_at(node: int) -> native.Group:
        left, right = tree.children(node)
        return joined(groups.pop(left), groups.pop(right), evidence)

    for wave in waves(tree):
        groups.update(zip(wave, list(each(group_at, wave)), strict=True))
    return groups[tree.root]


def refined(group: native.Group, tree: GuideTree, cuts: Iterable[int], evidence: Evidence) -> native.Group:
    """Takes the sequences below each node of `cuts` out, and joins them to the others afresh."""
    for node in cuts:
        below = set(members(tree, node))
        inside = [sequence in below for sequence in range(tree.leaves)]
        group = joined(group.part(inside), group.part([not chosen for chosen in inside]), evidence)
    return group
