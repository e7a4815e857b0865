"""A progress bar on standard error, for jobs that are slow enough to need one."""

import sys
import time
from typing import TYPE_CHECKING

from alncli.model.events import Progress
from alncli.model.text import counted

if TYPE_CHECKING:
    import rich.progress

_PATIENCE = 0.5  # seconds without output before the bar appears
_BETWEEN_REDRAWS = 0.1


class ProgressBar:
    """rich draws it, and loads only when it first appears."""

    def __init__(self) -> None:
        self._is_wanted = sys.stderr is not None and sys.stderr.isatty()
        self._next_draw = time.monotonic() + _PATIENCE
        self._bar: rich.progress.Progress | None = None

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *_error: object) -> None:
        self.hide()

    def update(self, progress: Progress) -> None:
        if not self._is_wanted or time.monotonic() < self._next_draw:
            return
        self._next_draw = time.monotonic() + _BETWEEN_REDRAWS
        bar = self._bar = self._bar or _new_bar(has_end=progress.fraction is not None)
        pairs = counted(progress.pairs, "pair") if progress.pairs else ""
        bar.update(bar.task_ids[0], completed=progress.fraction, pairs=pairs)
        bar.start()
        bar.refresh()

    def hide(self) -> None:
        """Clears the bar's line, so that results can be printed there."""
        self._next_draw = time.monotonic() + _PATIENCE
        if self._bar is not None:
            self._bar.stop()
            self._bar = None


def _new_bar(has_end: bool) -> "rich.progress.Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, ProgressColumn, TaskProgressColumn, TimeRemainingColumn

    columns: list[str | ProgressColumn] = ["Aligning", BarColumn(20), "{task.fields[pairs]}"]
    if has_end:
        columns += TaskProgressColumn(), TimeRemainingColumn(), "left"
    bar = Progress(
        *columns, console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False
    )
    bar.add_task("", total=1 if has_end else None, pairs="")
    return bar
