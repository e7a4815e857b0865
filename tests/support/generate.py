"""Seeded sequences and scorings that are hard on aligners."""

import os
import random
from dataclasses import replace
from decimal import Decimal
from math import ceil

from alncli.model.alphabet import DNA_LETTERS, PROTEIN_LETTERS, Alphabet
from alncli.model.job import Ends, Mode, Problem
from alncli.model.scoring import GapPiece, Identity, Indels, Matrix, Scoring, codes_match

# Another value explores other cases, which is how the kernels are fuzzed.
SEED = os.environ.get("ALN_TEST_SEED", "0")
MODES = (Mode.GLOBAL, Mode.LOCAL, Mode.FITTING, Mode.PREFIX)
UNICODE = "".join(map(chr, range(0x4E00, 0x4E00 + 700))) + "aé😀"


def rng_for(*labels):
    return random.Random(f"{SEED} {labels}")


def letters(rng, alphabet, length):
    return "".join(rng.choices(alphabet, k=length))


def repetitive(rng, alphabet, length):
    text = ""
    while len(text) < length:
        text += letters(rng, alphabet, rng.randint(1, 4)) * rng.randint(1, 30)
    return text[:length]


def mutated(rng, alphabet, text, rate):
    out = []
    for letter in text:
        if rng.random() >= rate:
            out.append(letter)
        elif (kind := rng.randrange(3)) < 2:
            out.append(letters(rng, alphabet, rng.choice((1, 1, 1, 3))) + letter * kind)
    return "".join(out)


def relative(rng, alphabet, a):
    """Something to align with `a`: alike, unlike, with one long gap, overlapping, or around it."""
    size, kind = len(a), rng.randrange(7)
    b = mutated(rng, alphabet, a, rng.choice((0, 0.005, 0.03, 0.1, 0.3)))
    cut, other = rng.randint(0, len(b)), letters(rng, alphabet, rng.randint(0, size))
    return [
        b,
        b,
        other,
        b[:cut] + other + b[cut:],
        b[:cut] + b[cut + rng.randint(0, size) :],
        b[cut:] + other if rng.random() < 0.5 else other + b[:cut],
        other + b + other + b[:cut],
    ][kind]


def sequence(rng, alphabet, length):
    return rng.choice((letters, letters, repetitive))(rng, alphabet, length)


def pair(rng, alphabet, length):
    a = sequence(rng, alphabet, length)
    b = relative(rng, alphabet, a)
    return (a, b) if rng.random() < 0.7 else (b, a)


def dna_matrix(rng, match, mismatch):
    def score(x, y):
        return (match if x == y else mismatch) if max(x, y) < 4 else rng.randint(mismatch - 1, match + 1)

    return Matrix("dna", DNA_LETTERS, tuple(tuple(score(x, y) for y in range(15)) for x in range(15)))


def asymmetric_matrix(rng, alphabet, size):
    def score(x, y):
        return rng.randint(size // 3, size) if x == y else rng.randint(-size // 2 - 1, size // 4)

    return Matrix("random", alphabet, tuple(tuple(score(x, y) for y in alphabet) for x in alphabet))


def edit_costs(alphabet):
    return Scoring(alphabet, Identity(0, -1), 1, 1)


def scoring(rng):
    """A scoring, and the letters to draw sequences from."""
    size = rng.choice((1, 3, 5, 5, 11, 11, 30, 42, 130, 5000, 12000, 10**6, 3 * 10**8))
    extend = rng.choice((0, 1, 1, 2, rng.randint(0, size)))
    gaps = extend + rng.choice((0, rng.randint(0, size), rng.randint(0, 2 * size))), extend
    match, mismatch = rng.randint(0, size), -rng.randint(0, size)
    bases = rng.choice(("ACGT", "ACGT", "AC", "ACGT" * 100 + DNA_LETTERS))
    text = rng.choice((UNICODE, UNICODE[-5:], "abc d", "".join(map(chr, range(200, 260)))))
    return rng.choice(
        (
            lambda: (Scoring(Alphabet.DNA, Identity(2, -3), 7, 2), bases),
            lambda: (Scoring(Alphabet.DNA, Identity(5, -4), 10, Decimal("0.5")), bases),
            lambda: (Scoring(Alphabet.DNA, Identity(match, mismatch), *gaps), bases),
            lambda: (Scoring(Alphabet.DNA, dna_matrix(rng, match, mismatch), *gaps), bases),
            lambda: (
                Scoring(Alphabet.PROTEIN, asymmetric_matrix(rng, PROTEIN_LETTERS, size), *gaps),
                PROTEIN_LETTERS,
            ),
            lambda: (Scoring(Alphabet.TEXT, asymmetric_matrix(rng, UNICODE[:40], size), *gaps), UNICODE[:40]),
            lambda: (Scoring(Alphabet.TEXT, Identity(match, mismatch), *gaps), text),
            lambda: (edit_costs(Alphabet.DNA), bases),
            lambda: (edit_costs(Alphabet.TEXT), text),
        )
    )()


def problem(rng):
    chosen, alphabet = scoring(rng)
    mode = rng.choice((*MODES, Mode.GLOBAL, Mode.GLOBAL, Mode.LOCAL))
    ends = Ends(rng.randrange(16)) if mode is Mode.GLOBAL and rng.random() < 0.5 else Ends.NONE
    return Problem(mode, chosen, ends), alphabet


def edit_problem(rng, *modes):
    alphabet, drawn = rng.choice(
        [(Alphabet.DNA, bases) for bases in ("ACGT", "ACGT", "AC", "ACGT" * 200 + "NR")]
        + [(Alphabet.PROTEIN, PROTEIN_LETTERS), (Alphabet.TEXT, UNICODE)]
    )
    return Problem(rng.choice(modes), edit_costs(alphabet)), drawn


def with_long_gaps(rng, scoring):
    """A second piece, which takes over after a few letters or a few dozen. The first may have to change."""
    extend = scoring.gap_extend or rng.choice((1, 3))
    scoring = replace(scoring, gap_open=scoring.opening + extend, gap_extend=extend)
    long_extend = rng.choice((0, 1 % extend, rng.randrange(ceil(extend))))
    dearer_by = (extend - long_extend) * rng.choice((0, 1, 2, 5, 18, 40)) + rng.choice((0, 1)) or 1
    return replace(scoring, long_gap=GapPiece(min(scoring.gap_open + dearer_by, 10**9), long_extend))


def two_piece_problem(rng):
    if rng.random() < 0.3:
        chosen, alphabet = Scoring(Alphabet.DNA, Identity(2, -3), 7, 2, long_gap=GapPiece(25, 1)), "ACGT"
        return problem(rng)[0]._replace(scoring=chosen), alphabet
    affine, alphabet = problem(rng)
    if rng.random() < 0.3:
        odd = rng.choice((nearly_match_and_mismatch, any_match_and_mismatch, many_ties))
        affine, alphabet = affine._replace(scoring=odd(rng)), odd_letters(rng)
    return affine._replace(scoring=with_long_gaps(rng, affine.scoring)), alphabet


def dna_table(score):
    """A matrix from a function of two codes; A, C, G and T are 0 to 3."""
    codes = range(len(DNA_LETTERS))
    return Matrix("odd", DNA_LETTERS, tuple(tuple(score(x, y) for y in codes) for x in codes))


def nearly(rng, match, mismatch, values):
    """Match and mismatch, but for one cell, and perhaps its mirror image, which has one of `values`."""
    first, second = rng.choice(((0, 1), (0, 1), (0, 0), (rng.randrange(5), rng.randrange(5))))
    changed = rng.choice(({(first, second), (second, first)}, {(first, second)}, {(second, first)}))
    usual = match if first == second else mismatch
    value = rng.choice([value for value in values if value != usual])
    return dna_table(lambda x, y: value if (x, y) in changed else match if x == y else mismatch)


def small_gaps(rng):
    extend = rng.choice((0, 1, 1, 2))
    return extend + rng.choice((0, 0, 1, 4)), extend


def nearly_unit_cost(rng):
    return Scoring(Alphabet.DNA, nearly(rng, 0, -1, (0, -1, 0, -1, 1, -2)), 1, 1)


def zeros_and_ones(rng):
    """Unit costs, with the free pairs anywhere: in classes of letters, or scattered."""
    classes = [rng.randrange(3) for _ in DNA_LETTERS]
    if rng.random() < 0.5:
        return Scoring(Alphabet.DNA, dna_table(lambda x, y: 0 if classes[x] == classes[y] else -1), 1, 1)
    return Scoring(Alphabet.DNA, dna_table(lambda x, y: rng.choice((0, -1))), 1, 1)


def nearly_match_and_mismatch(rng):
    match, mismatch = rng.randint(0, 3), -rng.randint(0, 3)
    values = (match, mismatch, 0, match + 1, match + 40, mismatch - 1, -200)
    return Scoring(Alphabet.DNA, nearly(rng, match, mismatch, values), *small_gaps(rng))


def any_match_and_mismatch(rng):
    """Negative diagonals, positive mismatches, and the two alike."""
    match, mismatch = rng.randint(-2, 2), rng.randint(-2, 2)
    return Scoring(Alphabet.DNA, dna_table(lambda x, y: match if x == y else mismatch), *small_gaps(rng))


def many_ties(rng):
    values = rng.choice(((-1, 0, 1), (0, 1), (-3, -1), (-2, 0), (1, 2), (-60, 0, 31)))
    return Scoring(Alphabet.DNA, dna_table(lambda x, y: rng.choice(values)), *small_gaps(rng))


def free_gaps(rng):
    """The longest common subsequence and its neighbours."""
    scores = Identity(rng.choice((1, 1, 1, 0, 2)), rng.choice((-1, -1, 0, -5)))
    return Scoring(Alphabet.DNA, scores, rng.choice((0, 0, 0, 1)), 0)


def ambiguous(rng):
    match, mismatch, *gaps = rng.choice(((0, -1, 1, 1), (2, -3, 7, 2), (1, -1, 0, 0), (0, 0, 1, 1)))
    mask_n = rng.choice((False, True))
    table = dna_table(lambda x, y: match if codes_match(DNA_LETTERS[x], DNA_LETTERS[y], mask_n) else mismatch)
    return Scoring(Alphabet.DNA, table, *gaps, ambiguous=True, mask_n=mask_n)


def uneven_indels(rng):
    """The kernels see these as matches below zero, or mismatches above."""
    indels = Indels(*rng.sample((0, 1, 2, 5), 2))
    return Scoring(Alphabet.DNA, Identity(0, -rng.choice((0, 1, 2, 9))), 0, 0, indels=indels)


def indels_by_letter(rng):
    delete, insert = ({letter: rng.choice((0, 1, 1, 2)) for letter in DNA_LETTERS} for _ in range(2))
    indels = Indels(delete, rng.choice((insert, 1)))
    return Scoring(Alphabet.DNA, nearly(rng, 0, -1, (0, -1, -3)), 0, 0, indels=indels)


ODD_SCORINGS = (
    nearly_unit_cost,
    zeros_and_ones,
    nearly_match_and_mismatch,
    any_match_and_mismatch,
    many_ties,
    free_gaps,
    ambiguous,
    uneven_indels,
    indels_by_letter,
)


def odd_problems(rng, scoring):
    """The scoring in each mode that the kernels take it in."""
    yield Problem(Mode.GLOBAL, scoring)
    if scoring.indels is None or isinstance(scoring.indels.insert, int):
        yield Problem(rng.choice((Mode.FITTING, Mode.FITTING, Mode.PREFIX)), scoring)
    if scoring.indels is None:
        yield Problem(Mode.LOCAL, scoring)
        yield Problem(Mode.GLOBAL, scoring, Ends(rng.randrange(1, 16)))


def odd_letters(rng):
    """Few letters make a pair plain even where the matrix as a whole is not."""
    return rng.choice(("AC", "AC", "ACG", "ACGT", "ACGT", "ACGT" * 50 + DNA_LETTERS, DNA_LETTERS))


def gene(rng, exon_lengths, intron_lengths, signals=("GTAAGT", "TTTTCTTTCAG")):
    """A transcript, its gene with random flanks, and where the introns lie there."""
    exons = [letters(rng, "ACGT", length) for length in exon_lengths]
    genome, introns = letters(rng, "ACGT", 40) + exons[0], []
    for exon, length in zip(exons[1:], intron_lengths, strict=True):
        intron = signals[0] + letters(rng, "ACGT", length - len("".join(signals))) + signals[1]
        introns.append((len(genome), len(genome) + len(intron)))
        genome += intron + exon
    return "".join(exons), genome + letters(rng, "ACGT", 40), introns
