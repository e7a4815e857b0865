"""Where a sample lies on a reference, roughly: a chain of stretches that match without gaps."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate
from math import ceil, log
from typing import NamedTuple

from alncli.model.alphabet import reverse_complement

# An anchor passes a mismatch if this many matches follow it.
_CLEAR_RUN = 8
_CLOSE_MISMATCHES = re.compile(rb"\x01\x00{0,%d}\x01" % (_CLEAR_RUN - 1))
_NOT_N = re.compile("[^N]")
_ONE_UNLESS_ZERO = bytes([0] + [1] * 255)
# In matches, as the scoring between anchors has them.
_MISMATCH_COST = 2.5
_SHORT_GAP_COST = 5
_LONG_GAP_COST = 15
_MOST_COPIES = 8  # of a repeated word that are tried
_MOST_PREDECESSORS = 100
# An anchor this long is no accident, so the next one is expected on its diagonal.
_TELLING_LENGTH = 32
_WORDS_BEFORE_THINNING = 1 << 16
_LONGEST_STEP = 16


class Anchor(NamedTuple):
    sample: int
    reference: int
    length: int
    # Its length, less a cost for each mismatch.
    weight: float

    @property
    def sample_end(self) -> int:
        return self.sample + self.length

    @property
    def reference_end(self) -> int:
        return self.reference + self.length

    def without_head(self, bases: int) -> "Anchor":
        kept = self.length - bases
        return Anchor(self.sample + bases, self.reference + bases, kept, self.weight * kept / self.length)

    def without_tail(self, bases: int) -> "Anchor":
        kept = self.length - bases
        return Anchor(self.sample, self.reference, kept, self.weight * kept / self.length)

    def moved(self, in_sample: int, in_reference: int) -> "Anchor":
        return Anchor(self.sample + in_sample, self.reference + in_reference, self.length, self.weight)


class Chain(NamedTuple):
    anchors: list[Anchor]
    score: float


class Words(NamedTuple):
    """Every `step`-th word of `length` letters is indexed."""

    length: int
    step: int

    @staticmethod
    def suiting(bases: int) -> "Words":
        """So long that one word in a thousand is found by chance, and fewer in a large reference."""
        length = max(10, ceil(log(1000 * max(1, bases), 4)))
        return Words(length, min(_LONGEST_STEP, 1 + bases // _WORDS_BEFORE_THINNING))

    def probes(self, letters: str, count: int) -> tuple[set[str], set[str]]:
        """The words at about so many places, and those of the other strand."""
        width = self.length + self.step - 1
        stride = max(self.step, len(letters) // count)
        pieces = [letters[start : start + width] for start in range(0, len(letters), stride)]
        turned = reverse_complement(" ".join(pieces)).split()
        return self._within(pieces), self._within(turned)

    def _within(self, pieces: list[str]) -> set[str]:
        return {piece[start : start + self.length] for piece in pieces for start in range(self.step)}


def mismatches(a: str, b: str) -> bytes:
    """A byte for each pair of letters: 1 if they differ, else 0. Large integers do the looping."""
    differing = int.from_bytes(a.encode(), "little") ^ int.from_bytes(b.encode(), "little")
    return differing.to_bytes(len(a), "little").translate(_ONE_UNLESS_ZERO)


class Index:
    """The words of one reference."""

    def __init__(self, letters: str, words: Words) -> None:
        self.letters = letters
        self._words = words
        self._first: dict[str, int] = {}
        self._repeated: dict[str, list[int]] = {}
        for start in range(0, len(letters) - words.length + 1, words.step):
            word = letters[start : start + words.length]
            if "N" not in word and self._first.setdefault(word, start) != start:
                self._repeated.setdefault(word, [self._first[word]]).append(start)

    @cached_property
    def three_turns(self) -> str:
        """An alignment that starts in the middle turn of a ring has a whole turn on either side."""
        return self.letters * 3

    def votes(self, probes: set[str]) -> int:
        return len(self._first.keys() & probes)

    def anchors(self, sample: str, is_ring: bool) -> list[Anchor]:
        """Words are looked up only where no anchor has reached, so a close sample needs few."""
        reference, shift = (self.three_turns, len(self.letters)) if is_ring else (self.letters, 0)
        first, length = self._first, self._words.length
        found: list[Anchor] = []
        position = diagonal = 0
        while position + length <= len(sample):
            word = sample[position : position + length]
            if word in first:
                places = self._places(word, (position + diagonal) % len(self.letters))
                grown = [_grown(sample, position, reference, place + shift) for place in places]
                found += grown
                best = max(grown, key=lambda anchor: anchor.weight)
                if best.length >= _TELLING_LENGTH:
                    diagonal = best.reference - best.sample
                position = max(position + 1, best.sample + best.length)
            elif word[0] == "N":
                known = _NOT_N.search(sample, position)
                position = known.start() if known else len(sample)
            else:
                position += 1
        return sorted(set(found))

    def _places(self, word: str, expected: int) -> list[int]:
        if word not in self._repeated:
            return [self._first[word]]
        places = self._repeated[word]
        start = max(0, min(bisect_left(places, expected) - _MOST_COPIES // 2, len(places) - _MOST_COPIES))
        return places[start : start + _MOST_COPIES]


def _grown(sample: str, i: int, reference: str, j: int) -> Anchor:
    after, wrong_after = _reach(sample, i, reference, j, is_forwards=True)
    before, wrong_before = _reach(sample, i, reference, j, is_forwards=False)
    length = before + after
    return Anchor(i - before, j - before, length, length - _MISMATCH_COST * (wrong_before + wrong_after))


def _reach(sample: str, i: int, reference: str, j: int, is_forwards: bool) -> tuple[int, int]:
    """How far it is to the first mismatch that another follows closely, and how many lie before that."""
    room = min(len(sample) - i, len(reference) - j) if is_forwards else min(i, j)
    done = wrong = 0
    size = 128
    while True:
        end = min(room, done + size)
        if is_forwards:
            marks = mismatches(sample[i + done : i + end], reference[j + done : j + end])
        else:
            marks = mismatches(sample[i - end : i - done], reference[j - end : j - done])[::-1]
        if stop := _CLOSE_MISMATCHES.search(marks):
            return done + stop.start(), wrong + marks.count(1, 0, stop.start())
        if end == room:
            return room, wrong + marks.count(1)
        # The last few are looked at again, with what follows them.
        wrong += marks.count(1, 0, size - _CLEAR_RUN)
        done = end - _CLEAR_RUN
        size = min(4 * size, 1 << 13)


def overlap(earlier: Anchor, later: Anchor) -> int:
    """How many of the later one's bases the earlier has used, in either sequence."""
    return max(0, earlier.length - min(later.sample - earlier.sample, later.reference - earlier.reference))


def best_chain(anchors: list[Anchor]) -> Chain:
    """The heaviest that ascends in both sequences. The anchors are in the order of the sample."""
    scores: list[float] = []
    leaders: list[int] = []  # the best end among the anchors up to each one
    previous: list[int | None] = []
    for index, anchor in enumerate(anchors):
        score, source = anchor.weight, None
        for candidate in _predecessors(index, leaders):
            if scores[leaders[candidate]] + anchor.weight <= score:
                break
            gain = _gain(anchors[candidate], anchor)
            if gain is not None and scores[candidate] + gain > score:
                score, source = scores[candidate] + gain, candidate
        scores.append(score)
        previous.append(source)
        leaders.append(leaders[-1] if leaders and scores[leaders[-1]] >= score else index)
    if not anchors:
        return Chain([], 0)
    chained = []
    link: int | None = leaders[-1]
    while link is not None:
        chained.append(anchors[link])
        link = previous[link]
    return Chain(chained[::-1], scores[leaders[-1]])


def _predecessors(index: int, leaders: list[int]) -> Iterator[int]:
    """The nearest first. The leader also counts, however many stray anchors lie between."""
    earliest = max(0, index - _MOST_PREDECESSORS)
    yield from range(index - 1, earliest - 1, -1)
    if earliest > 0:
        yield leaders[earliest - 1]


def _gain(earlier: Anchor, later: Anchor) -> float | None:
    """What the later one adds to a chain that ends with the earlier; None if it cannot follow it."""
    shared = overlap(earlier, later)
    gap = abs(later.reference - later.sample - earlier.reference + earlier.sample)
    if shared >= later.length:
        return None
    cost = min(_SHORT_GAP_COST + gap / 2, _LONG_GAP_COST + log(gap, 2)) if gap else 0
    return later.weight * (1 - shared / later.length) - cost


def best_chain_on_ring(anchors: list[Anchor], turn: int) -> Chain:
    """It spans one turn at most, and starts in the second of three."""
    if not anchors:
        return Chain([], 0)
    pivot = max(anchors, key=lambda anchor: anchor.weight)
    unrolled = []
    for anchor in anchors:
        # Each goes to the turn that puts it on its own side of the heaviest.
        distance = (anchor.reference - pivot.reference) % turn
        if anchor.sample < pivot.sample:
            distance -= turn
        elif anchor.sample > pivot.sample and distance == 0:
            distance = turn
        unrolled.append(anchor._replace(reference=pivot.reference + distance))
    chain = best_chain(unrolled)
    kept = _best_turn(chain.anchors, turn)
    lost = sum(anchor.weight for anchor in chain.anchors) - sum(anchor.weight for anchor in kept)
    shift = turn + kept[0].reference % turn - kept[0].reference
    return Chain([anchor.moved(0, shift) for anchor in kept], chain.score - lost)


def _best_turn(chained: list[Anchor], turn: int) -> list[Anchor]:
    """What lies within the one turn that holds most of the chain."""
    lowest, highest = chained[0].reference, chained[-1].reference_end - turn
    if highest <= lowest:
        return chained
    ends = [anchor.reference_end for anchor in chained]
    sums = [0, *accumulate(anchor.length for anchor in chained)]

    def bases_before(position: int) -> int:
        number = bisect_left(ends, position)
        return sums[number] + max(0, position - chained[number].reference)

    starts = (start for anchor in chained for start in (anchor.reference, anchor.reference_end - turn))
    start = max(
        (start for start in starts if lowest <= start <= highest),
        key=lambda start: bases_before(start + turn) - bases_before(start),
    )
    return [
        anchor.without_head(max(0, start - anchor.reference)).without_tail(
            max(0, anchor.reference_end - start - turn)
        )
        for anchor in chained
        if start < anchor.reference_end and anchor.reference < start + turn
    ]
