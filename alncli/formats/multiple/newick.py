"""The guide tree in Newick's notation."""

import re

from alncli.model.multiple import MultipleAlignment
from alncli.model.text import visible


def newick(alignment: MultipleAlignment) -> str:
    tree, pieces = alignment.tree, []
    # A stack of nodes and of text, since a tree can be far deeper than Python's recursion.
    waiting: list[int | str] = [";\n", tree.root]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif children := tree.children(item):
            left, right = (f":{max(0.0, tree.height(item) - tree.height(node)):.5f}" for node in children)
            waiting += f"{right})", children[1], f"{left},", children[0], "("
        else:
            pieces.append(_label(visible(alignment.names[item])))
    return "".join(pieces)


def _label(name: str) -> str:
    """Even an underscore needs quotes: without them it stands for a space."""
    return name if re.fullmatch(r"[A-Za-z0-9.|/-]+", name) else "'" + name.replace("'", "''") + "'"
