"""What the pairwise commands do: read, align, format, write."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from alncli.cli import settings
from alncli.cli.messages import note
from alncli.cli.output import check_destination, write
from alncli.cli.progress import ProgressBar
from alncli.cli.settings import Given
from alncli.engine.backend import backends
from alncli.engine.pairwise import align_all
from alncli.errors import UsageError
from alncli.formats.report import Report, render
from alncli.inputs import parse_sources, read_pairing
from alncli.model.alignment import AlignmentBlock
from alncli.model.alphabet import Alphabet
from alncli.model.job import Ends, Mode, Problem
from alncli.model.scoring import Scoring
from alncli.model.text import counted


def align_by_score(command: str, given: Given) -> None:
    mode, choice = Mode(command), settings.scoring_choice(given)
    ends = choice.ends() if mode is Mode.GLOBAL else Ends.NONE
    _align(command, given, lambda alphabet: Problem(mode, choice.scoring(alphabet), ends))


def align_by_edits(given: Given) -> None:
    def problem_for(alphabet: Alphabet) -> Problem:
        scoring = Scoring.edit_distance(alphabet, given["ignore_case"] and alphabet is Alphabet.TEXT)
        return Problem(Mode(given["mode"]), scoring, as_distance=True)

    _align("edit-distance", given, problem_for, strings_as_text=True)


def _align(
    command: str, given: Given, problem_for: Callable[[Alphabet], Problem], strings_as_text: bool = False
) -> None:
    started, backend = time.perf_counter(), backends().chosen
    if len(given["inputs"]) > 2:
        raise UsageError(
            f"{command} takes one or two inputs, not {len(given['inputs'])}; join files with cat first"
        )
    format_name, columns = settings.format_name(given), settings.columns(given)
    sources = parse_sources(given["inputs"], given["strings"])
    check_destination(
        given["output"],
        [
            *(source.path or source.argument for source in sources if not source.is_string),
            given.get("matrix"),
        ],
    )

    pairing, alphabet = read_pairing(sources, settings.read_options(given, strings_as_text))
    problem = problem_for(alphabet)
    report = Report(
        problem,
        command,
        columns,
        score_only=given["score_only"],
        header=not given["no_header"],
        color=settings.color(given),
        width=settings.width(given),
        context=given["context"],
    )
    tally = _Tally()
    with ProgressBar() as bar:
        blocks = align_all(pairing, problem, settings.selection(given), settings.resources(given), bar.update)
        write(render(format_name, tally.count(blocks), report), given["output"], before_showing=bar.hide)
    if tally.results == 0 and format_name == "pretty":
        note("no alignment passed the filters")
    if given["verbose"]:
        methods = ", ".join(f"{name} {count:,}" for name, count in tally.methods.items() if count)
        seconds = time.perf_counter() - started
        note(
            f"{counted(tally.results, 'result')} in {seconds:.3f} s on {backend}; pairs by method: {methods}"
        )


class _Tally:
    def __init__(self) -> None:
        self.results = 0
        self.methods: Counter[str] = Counter()

    def count(self, blocks: Iterable[AlignmentBlock]) -> Iterator[AlignmentBlock]:
        for block in blocks:
            self.results += len(block)
            self.methods.update(block.methods)
            yield block
