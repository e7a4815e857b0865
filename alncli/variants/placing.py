"""Finds a sample's reference, strand and rotation, and aligns it there."""

from collections.abc import Iterator
from itertools import pairwise
from math import log
from typing import NamedTuple

from alncli.model.alphabet import reverse_complement
from alncli.model.job import Resources
from alncli.model.mutations import Placement, Read, Reference, Segment
from alncli.variants.anchors import Anchor, Chain, Index, Words, best_chain, best_chain_on_ring, mismatches
from alncli.variants.joining import Joiner
from alncli.variants.windows import LONG_GAP, MATCH, MISMATCH, SHORT_GAP, Windows

_FIRST_PROBES = 64
_ENOUGH_VOTES = 8
# A chain must outweigh the longest match that chance would give by so many bases.
_BEYOND_CHANCE = 8
_MOST_EVALUE = 1e-4
# A shorter alignment must take in half of the sample or of the reference; a poly-A tail is no relation.
_SHORTEST_RELATION = 100
# What a sample must match on the other side of a linear reference's end, and how close to it, to show a ring.
_RING_EVIDENCE = 30
_NEAR_THE_ORIGIN = 100
_SHARE_BEYOND_REPEATS = 0.1
# An assembler leaves an overlap of at least this length at the ends of a ring.
_SHORTEST_OVERLAP = 20
_MOST_OF_A_RING = 0.75


class Placed(NamedTuple):
    placement: Placement
    # Its reference is not called a ring, but the sample runs through its end into its start.
    shows_a_ring: bool


class _Candidate(NamedTuple):
    number: int  # of the reference
    read: Read
    chain: Chain
    is_ring: bool


class Placer:
    def __init__(self, references: tuple[Reference, ...], resources: Resources) -> None:
        self._references = references
        self._bases = sum(len(reference.letters) for reference in references)
        self._words = Words.suiting(self._bases)
        self._indexes = [Index(reference.letters, self._words) for reference in references]
        self._windows = Windows(resources)

    def place(self, read: Read, is_trace: bool, is_circular: bool) -> Placed | None:
        """None if it matches no reference. Of references that suit it equally, the first wins."""
        strands = (read, read._replace(letters=reverse_complement(read.letters), is_reverse=True))
        found = []
        for candidate in self._by_words(strands) or self._by_alignment(strands):
            placement = self._aligned(candidate, is_trace, is_circular)
            if _is_relation(placement):
                found.append(Placed(placement, candidate.is_ring and not placement.reference.is_circular))
        if len(found) > 1:
            return max(found, key=lambda placed: _merit(placed.placement))
        return found[0] if found else None

    def _by_words(self, strands: tuple[Read, Read]) -> list[_Candidate]:
        letters = strands[0].letters
        votes = self._votes(letters, _FIRST_PROBES)
        if max(votes.values()) < _ENOUGH_VOTES:
            votes = self._votes(letters, len(letters))
        least = max(1, max(votes.values()) // 2)
        candidates = [
            self._chained(number, strands[strand])
            for (number, strand), count in votes.items()
            if count >= least
        ]
        needed = log(len(letters) * self._bases, 4) + _BEYOND_CHANCE
        return [candidate for candidate in candidates if candidate.chain.score >= needed]

    def _votes(self, letters: str, count: int) -> dict[tuple[int, int], int]:
        probes = self._words.probes(letters, count)
        return {
            (number, strand): index.votes(probes[strand])
            for number, index in enumerate(self._indexes)
            for strand in (0, 1)
        }

    def _chained(self, number: int, read: Read) -> _Candidate:
        reference, index = self._references[number], self._indexes[number]
        turn = len(reference.letters)
        if reference.is_circular:
            return _Candidate(number, read, best_chain_on_ring(index.anchors(read.letters, True), turn), True)
        anchors = index.anchors(read.letters, False)
        chain = best_chain(anchors)
        if reference.is_whole and any(_lies_outside(anchor, chain) for anchor in anchors):
            on_ring = best_chain_on_ring(index.anchors(read.letters, True), turn)
            if _shows_ring(on_ring, on_ring.score - chain.score, turn):
                return _Candidate(number, read, on_ring, True)
        return _Candidate(number, read, chain, False)

    def _by_alignment(self, strands: tuple[Read, Read]) -> Iterator[_Candidate]:
        """For a sample that is too short or too distant to share words, as far as that is quick."""
        length = len(strands[0].letters)
        if not self._windows.can_hold(length, 2 * self._bases):
            return
        for number, reference in enumerate(self._references):
            turn = len(reference.letters)
            letters = reference.letters + (reference.letters[:length] if reference.is_circular else "")
            for read in strands:
                hit = self._windows.best_hit(read.letters, letters)
                if hit is None:
                    continue
                # No hit of a few letters is beyond chance, so there it is enough that most of them match.
                is_most = 3 * hit.score >= MATCH * length and hit.evalue < 1
                if is_most or hit.evalue * self._bases / turn <= _MOST_EVALUE:
                    anchors = [Anchor(*hit.longest_match, hit.longest_match.length)]
                    chain = (
                        best_chain_on_ring(anchors, turn) if reference.is_circular else best_chain(anchors)
                    )
                    yield _Candidate(number, read, chain, reference.is_circular)

    def _aligned(self, candidate: _Candidate, is_trace: bool, is_circular: bool) -> Placement:
        number, read, chain, is_ring = candidate
        reference, index = self._references[number], self._indexes[number]
        turn = len(reference.letters)
        letters = index.three_turns if is_ring else index.letters
        joiner = Joiner(read.letters, letters, self._windows, may_end_wrong=not is_trace)
        segments = joiner.extended(chain.anchors, turn if is_ring else None)
        shift = reference.start
        if is_ring and segments:
            if not is_trace and _is_closed(read, chain, segments, turn, is_circular):
                read, segments = self._all_round(read, segments, index)
            shift = -(segments[0].reference // turn) * turn
        return Placement(reference, read, tuple(Segment(i, j + shift, length) for i, j, length in segments))

    def _all_round(self, read: Read, segments: list[Segment], index: Index) -> tuple[Read, list[Segment]]:
        """Cuts the sample's own ring inside its longest segment, so that its two ends are aligned as one."""
        bases, turn = len(read.letters), len(index.letters)
        anchors = [Anchor(*segment, segment.length) for segment in segments]
        number = max(range(len(anchors)), key=lambda number: anchors[number].length)
        longest = anchors[number]
        half = longest.length // 2
        rotation = longest.sample + half
        start = (longest.reference + half) % turn
        shift = start - longest.reference - half
        earlier = [*anchors[:number], longest.without_tail(longest.length - half)]
        anchors = [
            anchor.moved(-rotation, shift) for anchor in (longest.without_head(half), *anchors[number + 1 :])
        ]
        anchors += (anchor.moved(bases - rotation, shift + turn) for anchor in earlier if anchor.length)
        letters = read.letters[rotation:] + read.letters[:rotation]
        joiner = Joiner(letters, index.three_turns, self._windows, may_end_wrong=True)
        segments = joiner.between(anchors, Segment(0, start, 0), Segment(bases, start + turn, 0))
        return read._replace(letters=letters, rotation=rotation), segments


def _lies_outside(anchor: Anchor, chain: Chain) -> bool:
    first, last = chain.anchors[0], chain.anchors[-1]
    reach = max(first.sample - anchor.sample, anchor.sample + anchor.length - last.sample - last.length)
    return min(anchor.length, reach) >= _RING_EVIDENCE


def _shows_ring(chain: Chain, gain: float, turn: int) -> bool:
    """A gap at the origin takes more evidence, since the terminal repeats of a linear genome give one too."""
    origin, margin = 2 * turn, _RING_EVIDENCE // 2
    if gain < _RING_EVIDENCE:
        return False
    if any(
        anchor.reference + margin < origin < anchor.reference + anchor.length - margin
        for anchor in chain.anchors
    ):
        return True
    return gain >= _SHARE_BEYOND_REPEATS * turn and any(
        origin - _NEAR_THE_ORIGIN <= before.reference + before.length
        and before.reference < origin < after.reference + after.length
        and after.reference <= origin + _NEAR_THE_ORIGIN
        for before, after in pairwise(chain.anchors)
    )


def _is_closed(read: Read, chain: Chain, segments: list[Segment], turn: int, is_circular: bool) -> bool:
    """Whether the sample is a ring itself, which was cut open at a change."""
    span = segments[-1].reference_end - segments[0].reference
    overhang = len(read.letters) - segments[-1].sample_end + segments[0].sample
    if chain.surplus >= _SHORTEST_OVERLAP:
        return False
    return is_circular or span == turn or (overhang > 0 and span >= _MOST_OF_A_RING * turn)


def _is_relation(placement: Placement) -> bool:
    reference, read, segments = placement
    shorter = min(len(read.letters) - read.letters.count("N"), len(reference.letters))
    return sum(segment.length for segment in segments) >= min(_SHORTEST_RELATION, shorter / 2)


def _merit(placement: Placement) -> tuple[int, int]:
    """The alignment's score, and then how little of the reference it leaves."""
    reference, read, segments = placement
    score = 0
    for segment in segments:
        letters = read.letters[segment.sample : segment.sample_end]
        wrong = mismatches(letters, reference.between(segment.reference, segment.reference_end)).count(1)
        score += MATCH * (segment.length - wrong) + MISMATCH * (wrong - letters.count("N"))
    for before, after in pairwise(segments):
        for gap in (after.sample - before.sample_end, after.reference - before.reference_end):
            if gap:
                score -= int(min(SHORT_GAP.cost(gap), LONG_GAP.cost(gap)))
    return score, -len(reference.letters)
