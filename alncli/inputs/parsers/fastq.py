"""FASTQ, through Biopython's `FastqGeneralIterator`."""

from collections.abc import Iterable, Iterator

from alncli.errors import DataError
from alncli.inputs.biopython import LineHandle, seqio_module
from alncli.inputs.decoding import Chunk, check_length
from alncli.inputs.parsers import Batch, Context, record_label

_QUALITY_CODES = bytes(range(ord("!"), ord("~") + 1))
# What to say for a phrase in Biopython's message.
_FAULTS = {
    "end of file": "the file is cut off inside this record; download or copy it again",
    "lengths of": "its letters and qualities differ in number; the file is cut off or damaged",
    "captions differ": "its + line names another record; the file is damaged",
    "whitespace": "its sequence holds white space, or its + line is missing",
}


def read(chunks: Iterable[Chunk], context: Context) -> Iterator[Batch]:
    # Only the parser can tell where a record ends, since qualities may begin with "@" too. So it reads
    # across chunks, and a batch closes with the first record that ends after a chunk has run out.
    label = context.label
    feed = _LineFeed(label)
    records: list[tuple[str, str, str]] = []
    count = 0
    try:
        for record in seqio_module("QualityIO").FastqGeneralIterator(feed.handle(chunks)):
            records.append(record)
            if feed.consumed:
                feed.consumed = 0
                yield _batch(records, feed.progress, label, count)
                count += len(records)
                records = []
    except DataError:
        raise
    except ValueError as error:
        fault = next((text for phrase, text in _FAULTS.items() if phrase in str(error).lower()), error)
        raise DataError(f"{label}, record {count + len(records) + 1}: {fault}") from None
    if records:
        yield _batch(records, feed.progress, label, count)


class _LineFeed:
    """Hands lines to the parser, and stops it when a record never ends."""

    def __init__(self, label: str) -> None:
        self._label = label
        # The size and the progress of the chunks that have run out since the last batch.
        self.consumed = 0
        self.progress: float | None = None

    def handle(self, chunks: Iterable[Chunk]) -> Iterable[str]:
        return LineHandle.from_iterable(self._lines(chunks))

    def _lines(self, chunks: Iterable[Chunk]) -> Iterator[Iterable[str]]:
        for chunk in chunks:
            yield filter(None, chunk.text.split("\n"))
            self.consumed += len(chunk.text)
            self.progress = chunk.progress
            check_length(self.consumed, f"{self._label}: a record")
        # The quality line of a last record that is empty.
        yield ["\n"]


def _batch(records: list[tuple[str, str, str]], progress: float | None, label: str, before: int) -> Batch:
    titles, letters, qualities = ([record[field] for record in records] for field in range(3))
    if _has_foreign_code("".join(qualities)):
        index = next(index for index, quality in enumerate(qualities) if _has_foreign_code(quality))
        raise DataError(
            f"{record_label(label, before + index + 1, titles[index])}: "
            "its qualities hold a character outside ! to ~; the file is damaged"
        )
    return Batch(titles, letters, qualities, progress)


def _has_foreign_code(quality: str) -> bool:
    return bool(quality.encode().translate(None, _QUALITY_CODES))
