"""The bytes of a file or pipe, unpacked, from front to back and only once."""

import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any, BinaryIO, NamedTuple, Protocol

from alncli.errors import DataError
from alncli.inputs.sources import Source

# A few thousand short reads. Larger chunks fall out of the cache and are parsed more slowly.
CHUNK_SIZE = 1 << 19
_SIGNATURE_SIZE = 10
# Browsers and download tools sometimes compress a file that was compressed already.
_MAX_LAYERS = 3


class ByteChunk(NamedTuple):
    data: bytes
    # The fraction of the file read so far; None where its size is unknown.
    progress: float | None
    is_last: bool


class _Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


class _Peeked:
    """A stream whose first bytes are known before they are read, and that counts what it hands out."""

    def __init__(self, stream: _Readable) -> None:
        self._stream = stream
        self._ended = False
        self.position = 0
        self.signature = self._unread = self._fetch(_SIGNATURE_SIZE)

    def read(self, size: int, /) -> bytes:
        data, self._unread = self._unread[:size], self._unread[size:]
        data += self._fetch(size - len(data))
        self.position += len(data)
        return data

    def _fetch(self, size: int) -> bytes:
        # A terminal would wait for a second Ctrl-D if it were read again after its end.
        data = b"" if self._ended else self._stream.read(size)
        self._ended = self._ended or len(data) < size
        return data


def byte_chunks(source: Source) -> Iterator[ByteChunk]:
    try:
        with _open(source) as file:
            yield from _unpacked_chunks(file, source.label)
    except OSError as error:
        raise DataError(_explain(error, source)) from None


def _open(source: Source) -> AbstractContextManager[BinaryIO]:
    if source.opened is not None:
        return source.opened
    if source.path is not None:
        return open(source.path, "rb")
    if sys.stdin is None:
        raise DataError("standard input is closed; name a file instead of -")
    return nullcontext(sys.stdin.buffer)


def _explain(error: OSError, source: Source) -> str:
    if isinstance(error, IsADirectoryError):
        return f"{source.label} is a directory; name a file in it"
    too_long = len(source.argument) > 255
    if (isinstance(error, FileNotFoundError) or too_long) and re.fullmatch(r"[\w *-]*", source.argument):
        shown = source.label[:40] + "..." if too_long else source.label
        return f"{shown}: no such file. If this is the sequence itself, add -s or put seq: before it"
    if isinstance(error, FileNotFoundError):
        return f"{source.label}: no such file"
    return f"cannot read {source.label}: {error.strerror or error}"


def _unpacked_chunks(file: BinaryIO, label: str) -> Iterator[ByteChunk]:
    size = _size(file)
    raw = stream = _Peeked(file)
    for _ in range(_MAX_LAYERS):
        if compression := _compression(stream.signature):
            stream = _Peeked(_Unpacked(stream, compression, label))
    is_last = False
    while not is_last:
        data = stream.read(CHUNK_SIZE)
        is_last = len(data) < CHUNK_SIZE
        yield ByteChunk(data, min(raw.position / size, 1.0) if size else None, is_last)


def _size(file: BinaryIO) -> int | None:
    try:
        status = os.fstat(file.fileno())
    except OSError:  # a stream in memory
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None


def _compression(signature: bytes) -> str | None:
    if signature.startswith(b"\x1f\x8b"):
        return "gzip"
    if signature.startswith(b"\xfd7zXZ\0"):
        return "xz"
    if signature.startswith(b"BZh") and signature[4:] in (b"1AY&SY", b"\x17rE8P\x90"):
        return "bzip2"
    return None


class _Unpacked:
    """A decompressor whose failures are explained."""

    def __init__(self, packed: _Readable, compression: str, label: str) -> None:
        self._stream, self._damage = _decompressor(packed, compression)
        self._subject = f"{label}: the {compression} data"

    def read(self, size: int, /) -> bytes:
        try:
            return self._stream.read(size)
        except EOFError:
            raise DataError(f"{self._subject} is cut off; download or copy the file again") from None
        except self._damage as error:
            if getattr(error, "errno", None):  # the disk failed, not the data
                raise
            raise DataError(f"{self._subject} is damaged; download or copy the file again") from None


def _decompressor(packed: Any, compression: str) -> tuple[_Readable, tuple[type[Exception], ...]]:
    if compression == "gzip":
        import gzip
        import zlib

        return gzip.GzipFile(fileobj=packed, mode="rb"), (OSError, zlib.error)
    if compression == "bzip2":
        import bz2

        return bz2.BZ2File(packed), (OSError,)
    import lzma

    return lzma.LZMAFile(packed), (lzma.LZMAError,)
