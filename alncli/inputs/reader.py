"""One input as a stream of clean blocks of records."""

from collections.abc import Iterator
from importlib import import_module
from typing import TypeVar

from alncli.errors import DataError
from alncli.inputs.decoding import Chunk, check_length, text_chunks
from alncli.inputs.detection import detect_format, refuse_unsupported_text, skip_title
from alncli.inputs.guessing import Evidence, find_dna_record, weigh_records, weigh_text
from alncli.inputs.letters import clean_sequences, clean_text, is_comment, kept_qualities, unwrap
from alncli.inputs.parsers import Batch, Context, record_label
from alncli.inputs.sources import ReadOptions, Source
from alncli.model.alphabet import Alphabet
from alncli.model.input_formats import FORMAT_BY_NAME, PLAIN_TEXT
from alncli.model.sequence import SequenceBlock

MAX_BLOCK_RECORDS = 8192

_Item = TypeVar("_Item")


def put_back(items: list[_Item], rest: Iterator[_Item]) -> Iterator[_Item]:
    """`items`, then the rest. Unlike `chain`, it lets go of each item, which may hold a chromosome."""
    while items:
        yield items.pop(0)
    yield from rest


class Reader:
    """Reads the start of its input at once, so that the alphabet can be chosen before the rest is read."""

    def __init__(self, source: Source, options: ReadOptions, is_alone: bool) -> None:
        self._source = source
        self._options = options
        self._is_alone = is_alone
        self._count = 0
        self.label = source.label
        self.input_format = PLAIN_TEXT
        if source.is_string:
            self._batches = iter([Batch([source.default_name], [source.argument], None, 1.0)])
        else:
            self._batches = self._parse(self._open())
        self._first = [next(self._batches, Batch([], [], None, None))]

    def evidence(self) -> list[Evidence]:
        """What the first records say about the alphabet."""
        weigh = weigh_text if self.input_format is PLAIN_TEXT else weigh_records
        titles, letters, *_ = self._first[0]
        if not self._is_alone or len(letters) != 2 or any(map(is_comment, letters)):
            return [weigh(letters, self.label)]
        # The two records of a lone input are the two sides.
        return [weigh([letters[i]], record_label(self.label, i + 1, titles[i])) for i in range(2)]

    def blocks(self, alphabet: Alphabet) -> Iterator[SequenceBlock]:
        done = 0.0
        has_letters = self._source.is_string
        for batch in put_back(self._first, self._batches):
            share = None if batch.progress is None else batch.progress - done
            done = batch.progress or 0.0
            block = self._clean(batch, alphabet, share)
            has_letters = has_letters or any(block.letters)
            self._count += len(block)
            for start in range(0, len(block), MAX_BLOCK_RECORDS):
                yield block.part(start, start + MAX_BLOCK_RECORDS)
        if not has_letters:
            raise DataError(f"{self.label} holds no sequence letters; check that it was saved completely")

    def _open(self) -> Iterator[Chunk]:
        """Learn the format, and return the text from its first record on."""
        chunks = text_chunks(self._source, self._options.note)
        text, progress, is_last = next(chunks)
        if is_last and (not text or text.isspace()):
            raise DataError(f"{self.label} is empty; check the step that made it")
        forced = FORMAT_BY_NAME.get(self._options.input_format or "")
        if forced is not PLAIN_TEXT and self._options.alphabet is not Alphabet.TEXT:
            refuse_unsupported_text(text, self.label)
        self.input_format = forced or detect_format(text)
        text = skip_title(text, self.input_format, self.label)
        return put_back([Chunk(text, progress, is_last)], chunks)

    def _parse(self, chunks: Iterator[Chunk]) -> Iterator[Batch]:
        parser = import_module(f"alncli.inputs.parsers.{self.input_format.parser}")
        context = Context(self._source, self.input_format, self._options, self._is_alone)
        batches: Iterator[Batch] = parser.read(chunks, context)
        return batches

    def _clean(self, batch: Batch, alphabet: Alphabet, share: float | None) -> SequenceBlock:
        if alphabet is Alphabet.TEXT:
            letters = [clean_text(text, self._options.keep_gaps) for text in batch.letters]
        else:
            batch = self._without_layout(batch)
            letters = self._clean_sequences(batch, alphabet)
        # Only the first record can have begun in an earlier chunk.
        check_length(sum(map(len, letters[:1])), f"{self.label}: a record")
        if not all(letters) and any(letters) and self.input_format is not PLAIN_TEXT:
            self._options.note(f"{self.label} has records without letters; they count as empty sequences")
        return SequenceBlock(self._names(batch.titles), letters, self._qualities(batch, letters), share)

    def _without_layout(self, batch: Batch) -> Batch:
        """Plain DNA or protein without its comments and line breaks. Other parsers drop their own."""
        if self.input_format is not PLAIN_TEXT:
            return batch
        if self._source.is_string or not self._options.lines:
            return batch._replace(letters=[unwrap(text) for text in batch.letters])
        kept = [index for index, line in enumerate(batch.letters) if not is_comment(line)]
        return batch._replace(
            titles=[batch.titles[i] for i in kept], letters=[batch.letters[i] for i in kept]
        )

    def _clean_sequences(self, batch: Batch, alphabet: Alphabet) -> list[str]:
        def locate(index: int) -> str:
            if self.input_format is PLAIN_TEXT and batch.titles[index] == self._source.default_name:
                return self.label
            return record_label(self.label, self._count + index + 1, batch.titles[index])

        letters, dropped_gaps = clean_sequences(batch.letters, alphabet, self._options.keep_gaps, locate)
        if dropped_gaps:
            self._options.note("gap characters in the input were dropped")
        is_guessed_protein = alphabet is Alphabet.PROTEIN and self._options.alphabet is None
        if is_guessed_protein and (index := find_dna_record(letters)) is not None:
            raise DataError(
                f"{locate(index)} is DNA but other records are protein.\n"
                "Remove or translate it, or use --alphabet protein if it is a protein."
            )
        return letters

    def _names(self, titles: list[str]) -> list[str]:
        """The first word of each title."""
        joined = "".join(titles)
        # The plain space is the only white space that is printable.
        if all(titles) and " " not in joined and joined.isprintable():
            return titles
        return [
            title.split(None, 1)[0] if title else f"{self._source.default_name}_{number}"
            for number, title in enumerate(titles, self._count + 1)
        ]

    def _qualities(self, batch: Batch, letters: list[str]) -> list[str] | None:
        if batch.qualities is None or letters is batch.letters:
            return batch.qualities
        return [
            kept_qualities(written, quality, len(kept), self._options.keep_gaps)
            for written, quality, kept in zip(batch.letters, batch.qualities, letters, strict=True)
        ]
