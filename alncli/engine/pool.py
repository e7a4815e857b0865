"""Threads to do the work, so that the calling thread is free to see Ctrl-C and to show progress."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import ParamSpec, TypeVar

_SECONDS_BETWEEN_REPORTS = 0.1

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Pool(ThreadPoolExecutor):
    def submit(
        self, work: Callable[_Arguments, _Result], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> Future[_Result]:
        try:
            return super().submit(work, *args, **kwargs)
        except RuntimeError:  # no room for another thread's stack
            raise MemoryError from None


def is_done_soon(future: Future[_Result]) -> bool:
    """Waits until it is done, or until it is time to report progress."""
    return future in wait([future], _SECONDS_BETWEEN_REPORTS).done
