"""From the options as typed to the values that the other layers take."""

import os
import sys
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from alncli.cli.messages import note
from alncli.errors import UsageError
from alncli.formats import FORMAT_OF_EXTENSION
from alncli.inputs import ReadOptions
from alncli.model.alphabet import Alphabet
from alncli.model.columns import COLUMNS, DEFAULT_COLUMNS, PATHLESS_COLUMNS, SCORE_ONLY_COLUMNS
from alncli.model.job import Resources, Selection, usable_cores
from alncli.scoring_choice import ScoringChoice

Given = Mapping[str, Any]

_TABULAR = ("tsv",)


def read_options(given: Given, strings_as_text: bool = False) -> ReadOptions:
    return ReadOptions(
        alphabet=None if given["alphabet"] == "auto" else Alphabet(given["alphabet"]),
        input_format=given["input_format"],
        lines=given["lines"],
        paired=given.get("paired", False),
        strings_as_text=strings_as_text,
        note=note,
    )


def scoring_choice(given: Given) -> ScoringChoice:
    return ScoringChoice(
        **{field.name: given[field.name] for field in fields(ScoringChoice) if field.name in given}
    )


def selection(given: Given) -> Selection:
    distance = given.get("max_distance")
    floor = given.get("min_score") if distance is None else -distance
    return Selection(given["score_only"], given["top"], floor, given["min_identity"])


def resources(given: Given) -> Resources:
    return Resources(given["threads"] or usable_cores(), given["max_memory"])


def format_name(given: Given) -> str:
    extension = os.path.splitext(given["output"] or "")[1].lower()
    name: str = given["format_name"] or FORMAT_OF_EXTENSION.get(
        extension, "tsv" if given["columns"] else "pretty"
    )
    if given["columns"] and name not in _TABULAR:
        raise UsageError(f"--columns is for tabular output; add -f {_TABULAR[0]}")
    return name


def columns(given: Given) -> tuple[str, ...]:
    if given["columns"] is None:
        return SCORE_ONLY_COLUMNS if given["score_only"] else DEFAULT_COLUMNS
    names = tuple(
        "score" if name == "distance" else name for name in map(str.strip, given["columns"].split(","))
    )
    for name in names:
        if name not in COLUMNS:
            raise UsageError(f"there is no column {name!r}.\nChoose from: {', '.join(COLUMNS)}.")
        if given["score_only"] and name not in PATHLESS_COLUMNS:
            raise UsageError(f"the column {name} needs the alignment, which --score-only leaves out")
    return names


def _on_terminal(given: Given) -> bool:
    return given["output"] in (None, "-") and sys.stdout is not None and sys.stdout.isatty()


def color(given: Given) -> bool:
    if given["color"] != "auto":
        return bool(given["color"] == "always")
    return _on_terminal(given) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def width(given: Given) -> int:
    terminal = os.get_terminal_size(sys.stdout.fileno()).columns if _on_terminal(given) else 0
    return int(given["width"] or terminal or 80)
