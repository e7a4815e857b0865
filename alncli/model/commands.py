"""The commands that take a request, and their methods. A call from Python counts as the like command."""

from enum import Enum


class Command(Enum):
    GLOBAL = "global"
    LOCAL = "local"
    FITTING = "fitting"
    SPLICED = "spliced"
    EDIT_DISTANCE = "edit-distance"
    LCS = "lcs"
    HAMMING = "hamming"
    SCORE = "score"
    MUTATIONS = "mutations"
    MULTIPLE = "multiple"
    VIEW = "view"


EVERY_COMMAND = frozenset(Command)
# Those that print a multiple alignment.
FAMILIES = frozenset({Command.MULTIPLE, Command.VIEW})
# Those that print pairs, and of them those that align the pairs themselves.
PAIRWISE = EVERY_COMMAND - FAMILIES - {Command.MUTATIONS}
ALIGNING = PAIRWISE - {Command.SCORE}
# Those that take scores and gap penalties, and those that measure a distance.
SCORED = frozenset({Command.GLOBAL, Command.LOCAL, Command.FITTING, Command.SCORE})
DISTANCES = frozenset({Command.EDIT_DISTANCE, Command.HAMMING})


class TextbookMethod(Enum):
    TABLE = "table"
    HIRSCHBERG = "hirschberg"
    BANDED = "banded"
    FOUR_RUSSIANS = "four-russians"


class Route(Enum):
    """The methods of multiple alignment."""

    ACCURATE = "accurate"
    FAST = "fast"
