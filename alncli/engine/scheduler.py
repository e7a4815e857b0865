"""Runs chunks on threads and hands them back in order."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, NamedTuple

from alncli.engine.backend import native
from alncli.engine.chunks import Chunk
from alncli.errors import AlnError

if TYPE_CHECKING:
    from concurrent.futures import Future

# Given the fraction done, if it is known, and the number of pairs done.
OnProgress = Callable[[float | None, int], None]
Work = Callable[[Chunk, native.Monitor], None]

# A chunk this small is over in a moment, so it needs no thread to keep Ctrl-C working.
QUICK_CELLS = 1 << 27


class _Running(NamedTuple):
    chunk: Chunk
    monitor: native.Monitor
    future: "Future[None]"


def run_in_order(
    chunks: Iterable[Chunk], work: Work, threads: int, on_progress: OnProgress | None
) -> Iterator[Chunk]:
    chunks = iter(chunks)
    first = list(islice(chunks, 2))
    if len(first) == 1:
        first[0].share = 1.0
        if first[0].cells <= QUICK_CELLS:
            work(first[0], native.Monitor())
            return iter(first)
    return _Scheduler(work, threads, on_progress).run(chain(first, chunks))


class _Scheduler:
    def __init__(self, work: Work, threads: int, on_progress: OnProgress | None) -> None:
        self._work, self._threads, self._on_progress = work, threads, on_progress
        self._running: deque[_Running] = deque()
        self._share_done, self._pairs_done = 0.0, 0

    def run(self, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
        from alncli.engine.pool import Pool

        # With one thread, reading and writing take turns with aligning, so that one core is all it uses.
        most_running = 1 if self._threads == 1 else 4 * self._threads
        with Pool(self._threads) as pool:
            try:
                for chunk in chunks:
                    if self._threads == 1 and chunk.cells <= QUICK_CELLS:
                        self._work(chunk, native.Monitor())
                        yield self._finished(chunk)
                        continue
                    monitor = native.Monitor()
                    try:
                        future = pool.submit(self._work, chunk, monitor)
                    except MemoryError:  # the chunk is in the pool's queue all the same
                        monitor.cancel()
                        raise
                    self._running.append(_Running(chunk, monitor, future))
                    while self._running and (
                        len(self._running) >= most_running or self._running[0].future.done()
                    ):
                        yield self._oldest()
                while self._running:
                    yield self._oldest()
            except AlnError:
                # What came before a bad record is delivered, with any number of threads.
                while self._running:
                    yield self._oldest()
                raise
            finally:
                for running in self._running:
                    running.monitor.cancel()

    def _oldest(self) -> Chunk:
        from alncli.engine.pool import watched

        chunk, _, future = self._running[0]
        watched(future, self._report)
        self._running.popleft()
        return self._finished(chunk)

    def _finished(self, chunk: Chunk) -> Chunk:
        self._share_done += chunk.share or 0.0
        self._pairs_done += chunk.pairs
        self._report(chunk)
        return chunk

    def _report(self, latest: Chunk | None = None) -> None:
        if self._on_progress is None:
            return
        under_way = sum(
            (chunk.share or 0.0) * min(1.0, monitor.cells / max(1, chunk.cells))
            for chunk, monitor, _ in self._running
        )
        is_known = (latest or self._running[0].chunk).share is not None
        self._on_progress(min(1.0, self._share_done + under_way) if is_known else None, self._pairs_done)
