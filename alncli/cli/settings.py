"""From the options as typed to the values that the other layers take."""

import os
import sys
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from alncli.cli.columns import columns
from alncli.cli.messages import note
from alncli.cli.output import check_destination, extension
from alncli.errors import UsageError
from alncli.formats import FORMAT_OF_EXTENSION, TABULAR_FORMATS
from alncli.formats.report import Report
from alncli.inputs import ReadOptions, Source, parse_sources
from alncli.model.alphabet import Alphabet
from alncli.model.job import Problem, Resources, Selection, usable_cores
from alncli.scoring_choice import implies_dna

Given = Mapping[str, Any]


def read_options(given: Given, strings_as_text: bool = False) -> ReadOptions:
    alphabet = None if given["alphabet"] == "auto" else Alphabet(given["alphabet"])
    input_format = given["input_format"]
    if given.get("unit", "char") != "char":
        if alphabet not in (None, Alphabet.TEXT):
            raise UsageError(f"--unit {given['unit']} is for text, not for --alphabet {given['alphabet']}")
        # Whatever a file of words or lines starts with, it is not a list of records.
        alphabet, input_format = Alphabet.TEXT, input_format or "text"
    has_strings = given["strings"] or any(word.startswith("seq:") for word in given["inputs"])
    if alphabet is None and has_strings and implies_dna(given):
        alphabet = Alphabet.DNA
    return ReadOptions(
        alphabet=alphabet,
        input_format=input_format,
        lines=given["lines"],
        paired=given.get("paired", False),
        strings_as_text=strings_as_text,
        note=note,
    )


def selection(given: Given) -> Selection:
    distance, evalue = given.get("max_distance"), given.get("max_evalue")
    return Selection(
        score_only=given["score_only"],
        top=given["top"],
        min_score=given.get("min_score") if distance is None else -distance,
        min_identity=given["min_identity"],
        max_evalue=None if evalue is None else float(Decimal(evalue)),
        hits=given.get("hits"),
        shard=given["shard"] or (1, 1),
        whole_queries=format_name(given) == "sam",
    )


def resources(given: Given) -> Resources:
    return Resources(given["threads"] or usable_cores(), given["max_memory"])


def format_name(given: Given) -> str:
    name: str = given["format_name"] or FORMAT_OF_EXTENSION.get(
        extension(given["output"]), "tsv" if given["columns"] else "pretty"
    )
    if given["columns"] and name not in TABULAR_FORMATS:
        raise UsageError(f"--columns is for the formats {', '.join(TABULAR_FORMATS)}, not for {name}")
    if given.get("score_only") and name not in (*TABULAR_FORMATS, "pretty"):
        raise UsageError(f"the {name} format needs the alignments, which --score-only leaves out")
    return name


def report(given: Given, command: str, problem: Problem) -> Report:
    part, parts = given.get("shard") or (1, 1)
    return Report(
        problem,
        command,
        columns(given, command, problem),
        score_only=given.get("score_only", False),
        header=part == 1 and not given["no_header"],
        footer=part == parts,
        color=color(given),
        width=width(given),
        context=given["context"],
        note=note,
        method=given.get("method"),
    )


def sources(given: Given, command: str) -> list[Source]:
    """The one or two inputs, once it is clear that no output would overwrite them."""
    if len(given["inputs"]) > 2:
        raise UsageError(
            f"{command} takes one or two inputs, not {len(given['inputs'])}; join files with cat first"
        )
    found = parse_sources(given["inputs"], given["strings"])
    read = [
        *(source.argument for source in found if not source.is_string),
        given.get("matrix"),
        given.get("costs"),
    ]
    check_destination(given["output"], read)
    check_destination(given.get("plot"), read)
    if given.get("plot") and os.path.realpath(given["plot"]) == os.path.realpath(given["output"] or "-"):
        raise UsageError("--plot and the results would go to the same place; give each a file of its own")
    return found


def _on_terminal(given: Given) -> bool:
    return given["output"] in (None, "-") and sys.stdout is not None and sys.stdout.isatty()


def color(given: Given) -> bool:
    if given["color"] != "auto":
        return bool(given["color"] == "always")
    return _on_terminal(given) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def width(given: Given) -> int:
    terminal = os.get_terminal_size(sys.stdout.fileno()).columns if _on_terminal(given) else 0
    return int(given["width"] or terminal or 80)
