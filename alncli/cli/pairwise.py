"""What the pairwise commands do: read, align, format, write."""

from collections.abc import Callable
from dataclasses import replace

from alncli.cli import settings
from alncli.cli.messages import note
from alncli.cli.output import write
from alncli.cli.progress import ProgressBar
from alncli.cli.remarks import Remarks
from alncli.cli.settings import Given
from alncli.engine.native_scoring import has_native_kernel
from alncli.engine.pairwise import align_all
from alncli.formats.report import render
from alncli.inputs import read_pairing
from alncli.model.alphabet import Alphabet, Unit
from alncli.model.job import Ends, Grid, Mode, Problem, Strand, in_memory, sides
from alncli.model.metric import broken_axiom
from alncli.scoring_choice import EditChoice, ScoringChoice, chosen, common_subsequence

_SEEING_OPTIONS = ("table", "script", "optimal", "count", "plot")


def align_by_score(command: str, given: Given) -> None:
    mode, choice = Mode(command), chosen(ScoringChoice, given)
    ends = choice.ends() if mode is Mode.GLOBAL else Ends.NONE
    _align(command, given, lambda alphabet: Problem(mode, choice.scoring(alphabet), ends))


def align_by_edits(command: str, given: Given) -> None:
    mode, choice = Mode(given.get("mode", "ungapped")), chosen(EditChoice, given)

    def problem_for(alphabet: Alphabet) -> Problem:
        scoring = choice.scoring(alphabet)
        if not scoring.ambiguous and (axiom := broken_axiom(scoring)):
            note(f"these costs are not a metric: {axiom}")
        return Problem(mode, scoring, as_distance=True)

    _align(command, given, problem_for, strings_as_text=True)


def align_by_matches(given: Given) -> None:
    def problem_for(alphabet: Alphabet) -> Problem:
        return Problem(Mode.GLOBAL, common_subsequence(alphabet, given["ignore_case"], Unit(given["unit"])))

    _align("lcs", given, problem_for, strings_as_text=True)


def _align(
    command: str, given: Given, problem_for: Callable[[Alphabet], Problem], strings_as_text: bool = False
) -> None:
    remarks, format_name, selection = Remarks(given), settings.format_name(given), settings.selection(given)
    pairing, alphabet = read_pairing(
        settings.sources(given, command), settings.read_options(given, strings_as_text)
    )
    problem = replace(problem_for(alphabet), strand=Strand(given.get("strand") or "forward"))
    report = settings.report(given, command, problem)
    if format_name == "sam":
        pairing = pairing if isinstance(pairing, Grid) else in_memory(pairing)
        report = replace(report, targets=pairing.targets if isinstance(pairing, Grid) else sides(pairing)[1])

    is_shown = (
        any(map(given.get, _SEEING_OPTIONS)) or report.method not in (None, "auto") or format_name == "html"
    )
    with ProgressBar() as bar:
        if is_shown or not has_native_kernel(problem):
            from alncli.cli.seeing import Seeing

            text = Seeing(given, report, remarks.notice(pairing, problem)).text(remarks.watch, bar.update)
        else:
            blocks = align_all(
                remarks.notice(pairing, problem), problem, selection, settings.resources(given), bar.update
            )
            text = render(format_name, remarks.watch(blocks), report)
        write(text, given["output"], before_showing=bar.hide)
    remarks.say(problem, format_name)
