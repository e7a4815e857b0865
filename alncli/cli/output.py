"""Writing results: to standard output as they come, or to a file that appears only when it is complete."""

import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, BinaryIO

from alncli.errors import OutputError, UsageError
from alncli.formats import extension

if TYPE_CHECKING:
    from gzip import GzipFile


def check_destination(path: str | None, inputs: Iterable[str | None]) -> None:
    """Refuses to replace one of the inputs, among which "-" is standard input."""
    if extension(path) in (".bam", ".cram", ".bz2", ".xz", ".zst", ".png", ".pdf"):
        raise UsageError(
            f"aln does not write {extension(path)} files; convert its output with another program"
        )
    if path in (None, "-") or not os.path.isfile(path):
        return
    for source in filter(None, inputs):
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(0) if source == "-" else os.stat(source)):
                raise UsageError(f"{path} is also an input, and would be overwritten; choose another name")


def write(
    pieces: Iterable[str | bytes], path: str | None = None, before_showing: Callable[[], None] = lambda: None
) -> None:
    try:
        with _opened(path) as file, _compressing(file, path) as stream:
            is_terminal = file.isatty()
            for piece in pieces:
                if is_terminal and piece:
                    before_showing()
                stream.write(piece if isinstance(piece, bytes) else piece.encode("utf-8", "backslashreplace"))
                file.flush()
    except BrokenPipeError:
        pass  # the reader has all that it wants
    except OSError as error:
        raise OutputError(f"cannot write to {path or 'standard output'}: {error.strerror}") from None


@contextmanager
def _compressing(file: BinaryIO, path: str | None) -> Iterator["BinaryIO | GzipFile"]:
    if path is None or not path.lower().endswith(".gz"):
        yield file
        return
    from gzip import GzipFile

    # Without a name or a time, equal results give equal files.
    with GzipFile("", "wb", 6, file, mtime=0) as stream:
        yield stream


@contextmanager
def _opened(path: str | None) -> Iterator[BinaryIO]:
    if path is None or path == "-":
        if sys.stdout is None:
            raise OutputError("standard output is closed; use -o FILE")
        yield sys.stdout.buffer
    elif path.startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")) or _is_special(path):
        # Appending leaves alone whatever a shell has already written behind such a name.
        with open(path, "ab") as stream:
            yield stream
    else:
        with _replacing(os.path.realpath(path)) as stream:
            yield stream


def _is_special(path: str) -> bool:
    return path.endswith(os.sep) or not path or (os.path.exists(path) and not os.path.isfile(path))


@contextmanager
def _replacing(path: str) -> Iterator[BinaryIO]:
    older = os.stat(path) if os.path.exists(path) else None
    if older and not os.access(path, os.W_OK):
        raise OutputError(f"cannot write to {path}: it is read-only")
    partial = os.path.join(os.path.dirname(path), f".aln-{os.urandom(6).hex()}.partial")
    try:
        with open(partial, "xb") as stream:
            if older:
                os.fchmod(stream.fileno(), stat.S_IMODE(older.st_mode))
            yield stream
        os.replace(partial, path)
    finally:
        with suppress(OSError):
            os.unlink(partial)
