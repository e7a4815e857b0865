"""What `aln multiple` does: read, align, format, write."""

import os
import time

from alncli.cli import settings
from alncli.cli.messages import note
from alncli.cli.output import check_destination, extension, write
from alncli.cli.progress import ProgressBar
from alncli.cli.settings import Given
from alncli.engine.backend import backends
from alncli.errors import DataError, UsageError
from alncli.formats.multiple import FORMAT_OF_EXTENSION, Look, render
from alncli.formats.multiple.names import row_labels
from alncli.formats.multiple.newick import newick
from alncli.inputs import Source, parse_sources, read_records
from alncli.model.multiple import MultipleAlignment, Route
from alncli.model.text import counted
from alncli.multiple.align import align_multiple

# These know a row by its name, and have no way to write one without columns.
_LABELLED_FORMATS = ("clustal", "stockholm")


def align_family(given: Given) -> None:
    started, backend = time.perf_counter(), backends().chosen
    sources = parse_sources(given["inputs"], given["strings"])
    _check_destinations(given["output"], given["tree"], sources)
    records, alphabet = read_records(sources, settings.read_options(given))
    route = None if given["method"] == "auto" else Route(given["method"])
    with ProgressBar() as bar:
        alignment = align_multiple(
            records, alphabet, settings.resources(given), route, lambda fraction: bar.update(fraction, 0)
        )
    _write(alignment, given)
    if given["verbose"]:
        note(
            f"{counted(len(records), 'sequence')} in {time.perf_counter() - started:.3f} s on {backend}, "
            f"by the {alignment.route.value} method"
        )


def _check_destinations(output: str | None, tree: str | None, sources: list[Source]) -> None:
    inputs = [source.path or source.argument for source in sources if not source.is_string]
    check_destination(output, inputs)
    check_destination(tree, inputs)
    if output and tree and "-" not in (output, tree) and os.path.realpath(output) == os.path.realpath(tree):
        raise UsageError(f"-o and --tree both name {tree}; choose another name for one of them")


def _write(alignment: MultipleAlignment, given: Given) -> None:
    format_name = given["format_name"] or FORMAT_OF_EXTENSION.get(extension(given["output"]), "pretty")
    if format_name in _LABELLED_FORMATS:
        _check_rows(alignment, format_name)
    if given["tree"] is not None:
        write([newick(alignment)], given["tree"])
    write(render(format_name, alignment, Look(settings.color(given), settings.width(given))), given["output"])


def _check_rows(alignment: MultipleAlignment, format_name: str) -> None:
    if alignment.width == 0:
        raise DataError(f"every sequence is empty, which the {format_name} format cannot hold; use -f fasta")
    labels = zip(alignment.names, row_labels(alignment.names), strict=True)
    if changed := [(name, label) for name, label in labels if name != label]:
        name, label = changed[0]
        note(f"{counted(len(changed), 'name')} changed to suit {format_name}, such as {name} to {label}")
