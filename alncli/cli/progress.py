"""A progress bar on standard error, for jobs that are slow enough to need one."""

import sys
import time
from typing import TYPE_CHECKING

from alncli.model.text import counted

if TYPE_CHECKING:
    from rich.live import Live

_PATIENCE = 0.5  # seconds without output before the bar appears
_BETWEEN_REDRAWS = 0.1


class ProgressBar:
    def __init__(self) -> None:
        self._is_wanted = sys.stderr is not None and sys.stderr.isatty()
        self._started = time.monotonic()
        self._next_draw = self._started + _PATIENCE
        self._live: Live | None = None

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *_error: object) -> None:
        self.hide()

    def update(self, fraction: float | None, pairs: int) -> None:
        now = time.monotonic()
        if self._is_wanted and now >= self._next_draw:
            self._next_draw = now + _BETWEEN_REDRAWS
            self._draw(fraction, pairs, now - self._started)

    def hide(self) -> None:
        """Clears the bar's line, so that results can be printed there."""
        self._next_draw = time.monotonic() + _PATIENCE
        if self._live is not None:
            self._live.stop()
            self._live = None

    def _draw(self, fraction: float | None, pairs: int, seconds: float) -> None:
        from rich.console import Console
        from rich.live import Live
        from rich.progress_bar import ProgressBar
        from rich.table import Table

        facts = [counted(pairs, "pair")] if pairs else []
        if fraction:
            facts += f"{fraction:.0%}", f"{_clock(seconds * (1 - fraction) / fraction)} left"
        else:
            facts.append(f"{_clock(seconds)} so far")
        line = Table.grid(padding=(0, 1))
        line.add_row(
            "Aligning", ProgressBar(1 if fraction else None, fraction or 0, width=20), ", ".join(facts)
        )
        if self._live is None:
            self._live = Live(
                console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False
            )
            self._live.start()
        self._live.update(line, refresh=True)


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
