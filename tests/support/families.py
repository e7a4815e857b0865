"""Seeded families of related sequences."""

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
