"""Which columns a run prints."""

from collections.abc import Mapping
from typing import Any

from alncli.errors import UsageError
from alncli.model.columns import COLUMNS, DEFAULT_COLUMNS, PATHLESS_COLUMNS, SCORE_ONLY_COLUMNS
from alncli.model.job import Mode, Problem
from alncli.model.significance import NO_CONSTANTS, Significance


def columns(given: Mapping[str, Any], command: str, problem: Problem) -> tuple[str, ...]:
    # The columns that only some runs have: whether this one does, and if not, what would give them.
    has_evalues = problem.mode is Mode.LOCAL and Significance.of(problem.scoring) is not None
    why_no_evalues = (
        NO_CONSTANTS if problem.mode is Mode.LOCAL else "only 'aln local' has E-values and bit scores"
    )
    special = {
        "evalue": (has_evalues, why_no_evalues),
        "bit_score": (has_evalues, why_no_evalues),
        "optimum": (command == "score", "only 'aln score' has the column optimum"),
        "count": (given.get("count"), "the column count needs --count"),
        "cells": (given.get("method", "auto") != "auto", "the column cells needs a --method"),
    }
    score_only = given.get("score_only")
    if given["columns"] is None:
        added = [name for name in ("optimum", "count", "cells") if special[name][0]]
        added += ["evalue", "bit_score"] * (has_evalues and given.get("max_evalue") is not None)
        return (
            (*SCORE_ONLY_COLUMNS, *added)
            if score_only
            else (*DEFAULT_COLUMNS, *added, *["subsequence"] * (command == "lcs"))
        )
    names = tuple(
        "score" if name == "distance" else name for name in map(str.strip, given["columns"].split(","))
    )
    for name in names:
        if name not in COLUMNS:
            raise UsageError(f"there is no column {name!r}.\nChoose from: {', '.join(COLUMNS)}.")
        if score_only and name not in PATHLESS_COLUMNS:
            raise UsageError(f"the column {name} needs the alignment, which --score-only leaves out")
        if name in special and not special[name][0]:
            raise UsageError(special[name][1])
    return names
