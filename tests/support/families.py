"""Seeded families of related sequences."""

from itertools import accumulate, pairwise

PROTEIN = "ARNDCQEGHILKMFPSTWYV"


def mutant(rng, sequence, letters, change):
    """Changes about the share `change` of the letters; one change in ten is an insertion or a deletion."""
    pieces = (
        "".join(rng.choices(letters, k=rng.choice((0, 0, 0, 4)) if rng.random() < 0.1 else 1))
        if rng.random() < change
        else letter
        for letter in sequence
    )
    return "".join(pieces)


def related(rng, count, length, letters, change=0.2):
    family = ["".join(rng.choices(letters, k=length))]
    while len(family) < count:
        family.append(mutant(rng, rng.choice(family), letters, change))
    return family


def evolved(rng, count, length, letters, change):
    """The true alignment of a family whose members descend from each other, with a few short gaps."""
    # A sequence maps the places of its letters, which are fractions, to the letters.
    family = [dict(enumerate(rng.choices(letters, k=length)))]
    while len(family) < count:
        child = dict(rng.choice(family))
        for place in rng.sample(list(child), round(change * len(child))):
            kind = rng.random()
            if kind < 0.03:
                del child[place]
            else:
                child[place + rng.random() / 2 if kind < 0.06 else place] = rng.choice(letters)
        family.append(child)
    places = sorted(set().union(*family))
    return ["".join([sequence.get(place, "-") for place in places]) for sequence in family]


def ungapped(rows):
    return [row.replace("-", "") for row in rows]


def share_right(rows, truth):
    """Of the pairs of capitals that `truth` aligns between neighbouring rows."""

    def pairs(x, y):
        ends = zip(accumulate(a != "-" for a in x), accumulate(b != "-" for b in y), strict=True)
        return {pair for pair, a, b in zip(ends, x, y, strict=True) if a.isupper() and b.isupper()}

    both = [
        (pairs(*found), pairs(*true)) for found, true in zip(pairwise(rows), pairwise(truth), strict=True)
    ]
    return sum(len(found & true) for found, true in both) / sum(len(true) for _, true in both)


def aligned(aln, line):
    """The rows that `aln multiple` gives."""
    records = aln.text(f"multiple {line} -f fasta").split(">")[1:]
    return ["".join(record.split("\n")[1:]) for record in records]
