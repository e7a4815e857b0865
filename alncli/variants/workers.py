"""Compares chunks of samples and hands them back in order.

Most of the work is Python's, which threads cannot share, so a long job is given to processes.
"""

import os
import signal
import sys
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from alncli.errors import AlnError
from alncli.model.mutations import Placement, Read, Segment
from alncli.model.sequence import SequenceBlock
from alncli.variants.comparing import Compared, Comparer

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

# A job that ends within this time is not worth starting processes for.
_SECONDS_ALONE = 0.1
# The one process that reads and writes cannot keep more busy.
_MOST_PROCESSES = 8

Done = tuple[SequenceBlock, list[Compared]]
# A result without its reference, which both sides have and which may be large.
_Packed = tuple[Compared, tuple[Read, tuple[Segment, ...]] | None]

_comparer_of_worker: Comparer


def compare_in_order(chunks: Iterator[SequenceBlock], comparer: Comparer, threads: int) -> Iterator[Done]:
    seconds = 0.0
    for chunk in chunks:
        if threads > 1 and seconds >= _SECONDS_ALONE:
            if pool := _new_pool(comparer, min(threads, _MOST_PROCESSES)):
                yield from _in_pool(pool, chunk, chunks, comparer, 2 * min(threads, _MOST_PROCESSES))
                return
            threads = 1
        started = time.perf_counter()
        results = _compare_all(comparer, chunk)
        seconds += time.perf_counter() - started
        yield chunk, results


def _compare_all(comparer: Comparer, chunk: SequenceBlock) -> list[Compared]:
    return [comparer.compare(chunk[index]) for index in range(len(chunk))]


def _new_pool(comparer: Comparer, processes: int) -> "ProcessPoolExecutor | None":
    """None where the system has no semaphores for it, as in some containers."""
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    context = get_context("fork" if sys.platform == "linux" else "spawn")
    try:
        return ProcessPoolExecutor(processes, context, _start_worker, (comparer,))
    except (OSError, NotImplementedError):
        return None


def _in_pool(
    pool: "ProcessPoolExecutor",
    first: SequenceBlock,
    rest: Iterator[SequenceBlock],
    comparer: Comparer,
    most: int,
) -> Iterator[Done]:
    from concurrent.futures import BrokenExecutor

    references = {reference.name: reference for reference in comparer.references}
    running: deque[tuple[SequenceBlock, Future[list[_Packed]]]] = deque()

    def unpacked(compared: Compared, aligned: tuple[Read, tuple[Segment, ...]] | None) -> Compared:
        if aligned is None:
            return compared
        placement = Placement(references[compared.sample.target], *aligned)
        return compared._replace(sample=replace(compared.sample, placement=placement))

    def all_but(count: int) -> Iterator[Done]:
        while len(running) > count:
            chunk, future = running.popleft()
            yield chunk, [unpacked(*packed) for packed in future.result()]

    try:
        running.append((first, pool.submit(_work, first)))
        try:
            for chunk in rest:
                running.append((chunk, pool.submit(_work, chunk)))
                yield from all_but(most)
        except AlnError:
            # What came before a bad record is delivered, with any number of processes.
            yield from all_but(0)
            raise
        yield from all_but(0)
    except (BrokenExecutor, OSError):
        raise AlnError("a worker process could not start, or was killed; try --threads 1") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(comparer: Comparer) -> None:
    from threading import Thread

    global _comparer_of_worker
    _comparer_of_worker = comparer
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, signal.SIG_DFL)
    Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _work(chunk: SequenceBlock) -> list[_Packed]:
    packed: list[_Packed] = []
    for compared in _compare_all(_comparer_of_worker, chunk):
        placement = compared.sample.placement
        bare = compared._replace(sample=replace(compared.sample, placement=None))
        packed.append((bare, None if placement is None else (placement.read, placement.segments)))
    return packed
