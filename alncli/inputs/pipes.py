"""Reading ahead in pipes. A program that feeds two could otherwise wait on one while we wait on the other."""

import io
import os
import stat
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from alncli.inputs.sources import Source

_PIECE, _MOST_PIECES = 1 << 18, 32


def with_read_ahead(sources: Sequence[Source]) -> list[Source]:
    pipes = [_pipe_of(source) for source in sources]
    if len(pipes) - pipes.count(None) < 2:
        return list(sources)
    return [
        source if pipe is None else replace(source, opened=io.BufferedReader(_ReadAhead(pipe)))
        for source, pipe in zip(sources, pipes, strict=True)
    ]


def _pipe_of(source: Source) -> str | int | None:
    if source.is_string or (source.path is None and sys.stdin is None):
        return None
    try:
        file = sys.stdin.fileno() if source.path is None else source.path
        return file if stat.S_ISFIFO(os.stat(file).st_mode) else None
    except OSError:  # opening it will say why
        return None


class _ReadAhead(io.RawIOBase):
    def __init__(self, pipe: str | int) -> None:
        from queue import Queue
        from threading import Thread

        self._pieces: Queue[bytes | OSError | MemoryError] = Queue(_MOST_PIECES)
        self._piece, self._ended = memoryview(b""), False
        try:
            Thread(target=self._fill, args=[pipe], daemon=True).start()
        except RuntimeError:  # no room for its stack
            raise MemoryError from None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not self._piece and not self._ended:
            piece = self._pieces.get()
            if not isinstance(piece, bytes):
                raise piece
            self._piece, self._ended = memoryview(piece), not piece
        size = min(len(buffer), len(self._piece))
        buffer[:size], self._piece = self._piece[:size], self._piece[size:]
        return size

    def _fill(self, pipe: str | int) -> None:
        try:
            with open(pipe, "rb", closefd=isinstance(pipe, str)) as file:
                while piece := file.read(_PIECE):
                    self._pieces.put(piece)
            self._pieces.put(b"")
        except (OSError, MemoryError) as error:
            self._pieces.put(error)
