"""Runs chunks on threads and hands them back in order."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, NamedTuple

from alncli.engine.backend import native
from alncli.engine.chunks import Chunk, drained
from alncli.errors import AlnError
from alncli.model.events import Progress

if TYPE_CHECKING:
    from concurrent.futures import Future

    from alncli.engine.pool import Pool

Work = Callable[[Chunk, native.Monitor], None]

# A chunk this small is over in a moment, so it needs no thread to keep Ctrl-C working.
QUICK_CELLS = 1 << 27


class _Running(NamedTuple):
    chunk: Chunk
    monitor: native.Monitor
    future: "Future[None]"


def run_in_order(chunks: Iterable[Chunk], work: Work, threads: int) -> Iterator[Chunk | Progress]:
    chunks = iter(chunks)
    first = list(islice(chunks, 2))
    if len(first) == 1:
        first[0].share = 1.0
        if first[0].cells <= QUICK_CELLS:
            work(first[0], native.Monitor())
            if not first[0].parts:
                return iter(first)
            first = first[0].parts
    return _Scheduler(work, threads).run(chain(drained(first), chunks))


class _Scheduler:
    def __init__(self, work: Work, threads: int) -> None:
        self._work = work
        self._threads = threads
        # With one thread, reading and writing take turns with aligning, so that one core is all it uses.
        self._most_running = 1 if threads == 1 else 4 * threads
        self._running: deque[_Running] = deque()
        self._share_done = 0.0
        self._pairs_done = 0

    def run(self, chunks: Iterator[Chunk]) -> Iterator[Chunk | Progress]:
        from alncli.engine.pool import Pool

        with Pool(self._threads) as pool:
            try:
                yield from self._run_all(chunks, pool)
            except AlnError:
                # What came before a bad record is delivered, with any number of threads.
                while self._running:
                    yield from self._oldest(pool)
                raise
            finally:
                for running in self._running:
                    running.monitor.cancel()

    def _run_all(self, chunks: Iterable[Chunk], pool: "Pool") -> Iterator[Chunk | Progress]:
        for chunk in chunks:
            if self._threads == 1 and chunk.cells <= QUICK_CELLS:
                self._work(chunk, native.Monitor())
                yield from self._finished(chunk, pool)
                continue
            self._start(chunk, pool)
            while self._oldest_is_due():
                yield from self._oldest(pool)
        while self._running:
            yield from self._oldest(pool)

    def _run_parts(self, chunk: Chunk, pool: "Pool") -> Iterator[Chunk | Progress]:
        """The chunks that were started after this one wait until its parts have been handed back."""
        later, self._running = self._running, deque()
        try:
            yield from self._run_all(drained(chunk.parts), pool)
        finally:
            self._running.extend(later)

    def _start(self, chunk: Chunk, pool: "Pool") -> None:
        monitor = native.Monitor()
        try:
            future = pool.submit(self._work, chunk, monitor)
        except MemoryError:  # the chunk is in the pool's queue all the same
            monitor.cancel()
            raise
        self._running.append(_Running(chunk, monitor, future))

    def _oldest_is_due(self) -> bool:
        if not self._running:
            return False
        return len(self._running) >= self._most_running or self._running[0].future.done()

    def _oldest(self, pool: "Pool") -> Iterator[Chunk | Progress]:
        from alncli.engine.pool import is_done_soon

        chunk, _, future = self._running[0]
        while not is_done_soon(future):
            yield self._progress(chunk)
        future.result()
        self._running.popleft()
        yield from self._finished(chunk, pool)

    def _finished(self, chunk: Chunk, pool: "Pool") -> Iterator[Chunk | Progress]:
        if chunk.parts:
            yield from self._run_parts(chunk, pool)
            return
        self._share_done += chunk.share or 0.0
        self._pairs_done += chunk.pairs
        yield self._progress(chunk)
        yield chunk

    def _progress(self, latest: Chunk) -> Progress:
        if latest.share is None:
            return Progress(None, self._pairs_done)
        under_way = sum(
            (chunk.share or 0.0) * min(1.0, monitor.cells / max(1, chunk.cells))
            for chunk, monitor, _ in self._running
        )
        return Progress(min(1.0, self._share_done + under_way), self._pairs_done)
