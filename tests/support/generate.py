"""Seeded sequences and scorings that are hard on aligners."""

import os
import random
from decimal import Decimal

from alncli.model.alphabet import DNA_LETTERS, PROTEIN_LETTERS, Alphabet
from alncli.model.job import Ends, Mode, Problem
from alncli.model.scoring import Identity, Matrix, Scoring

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
