"""How a request has its inputs read."""

from alncli.inputs import ReadOptions, Source, parse_sources
from alncli.model.alphabet import Unit
from alncli.model.commands import DISTANCES, Command
from alncli.model.events import TakeNote
from alncli.model.input_formats import PLAIN_TEXT
from alncli.request.request import Request


def sources_of(request: Request) -> list[Source]:
    return parse_sources(request.inputs, request.reading.strings)


def read_options(request: Request, note: TakeNote) -> ReadOptions:
    reading = request.reading
    input_format = reading.input_format
    if input_format is None and reading.unit is not Unit.CHAR:
        # Whatever a file of words or lines starts with, it is not a list of records.
        input_format = PLAIN_TEXT.name
    return ReadOptions(
        alphabet=request.alphabet(has_strings=any(source.is_string for source in sources_of(request))),
        input_format=input_format,
        lines=reading.lines,
        paired=reading.paired,
        strings_as_text=request.command in DISTANCES or request.command is Command.LCS,
        keep_gaps=request.command is Command.SCORE,
        note=note,
    )
