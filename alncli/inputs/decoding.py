"""Bytes as people save them, turned into whole lines of text that end in LF."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from alncli.errors import DataError
from alncli.inputs.detection import binary_error, refuse_unsupported_binary
from alncli.inputs.sources import Note, Source
from alncli.inputs.streams import ByteChunk, byte_chunks
from alncli.model import limits

# UTF-32 comes first, since its little-endian mark begins like that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_STRAY_BYTE = "[\udc80-\udcff]"
_DOS_END_OF_FILE = "\x1a"


class Chunk(NamedTuple):
    """About half a megabyte of whole lines. Only the last chunk may lack its final newline."""

    text: str
    progress: float | None
    is_last: bool


def text_chunks(source: Source, note: Note) -> Iterator[Chunk]:
    return whole_lines(decoded_chunks(byte_chunks(source), source.label, note), source.label)


def decoded_chunks(chunks: Iterable[ByteChunk], label: str, note: Note) -> Iterator[Chunk]:
    """Unlike all other chunks, these may end inside a line."""
    decoder = None
    for chunk in chunks:
        decoder = decoder or _Decoder(chunk.data, label, note)
        yield Chunk(decoder.decode(chunk), chunk.progress, chunk.is_last)


def whole_lines(chunks: Iterable[Chunk], label: str) -> Iterator[Chunk]:
    pieces: list[str] = []  # of the line that has not ended yet
    line_length = 0
    for text, progress, is_last in chunks:
        cut = len(text) if is_last else text.rfind("\n") + 1
        if cut or is_last:
            pieces.append(text[:cut])
            yield Chunk(join_and_clear(pieces), progress, is_last)
            line_length = 0
        pieces.append(text[cut:])
        line_length += len(pieces[-1])
        check_length(line_length, f"{label}: a line")


def join_and_clear(pieces: list[str]) -> str:
    """Join the pieces and let go of them, since they may add up to a chromosome."""
    text = "".join(pieces)
    pieces.clear()
    return text


def check_length(length: int, subject: str) -> None:
    if length > limits.MAX_SEQUENCE_LENGTH:
        raise DataError(
            f"{subject} is longer than the limit of {limits.MAX_SEQUENCE_LENGTH:,} characters; "
            "split it into shorter records"
        )


def mend_stray_bytes(text: str) -> str:
    """Read as Windows-1252 the bytes that were not UTF-8, which Python has kept as surrogates."""
    if text.isascii() or not re.search(_STRAY_BYTE, text):
        return text
    return text.translate(
        {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
    )


class _Decoder:
    def __init__(self, start: bytes, label: str, note: Note) -> None:
        refuse_unsupported_binary(start, label)
        self._label = label
        self._note = note
        self._encoding = _encoding(start)
        errors = "surrogateescape" if self._encoding == "utf-8" else "strict"
        characters = codecs.getincrementaldecoder(self._encoding)(errors)
        self._lines = io.IncrementalNewlineDecoder(characters, translate=True)

    def decode(self, chunk: ByteChunk) -> str:
        try:
            text = self._lines.decode(chunk.data, chunk.is_last)
        except UnicodeDecodeError:
            raise DataError(
                f"{self._label} begins as {self._encoding.upper()} but is damaged or cut off; "
                "save it again as UTF-8"
            ) from None
        if "\0" in text:
            raise binary_error(self._label)
        if chunk.is_last:
            text = text.removesuffix(_DOS_END_OF_FILE)
        return text if text.isascii() else self._mend(text)

    def _mend(self, text: str) -> str:
        mended = mend_stray_bytes(text)
        if mended != text:
            self._note(f"{self._label} is not UTF-8, so it was read as Windows-1252")
        # Files joined with cat have byte-order marks in the middle too.
        return mended.replace("\ufeff", "")


def _encoding(start: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each Latin letter.
    even = start[0:200:2]
    odd = start[1:200:2]
    for low, high, encoding in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if 0 not in low and high.count(0) > 0.8 * len(high):
            return encoding
    return "utf-8"
