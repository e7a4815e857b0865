"""The sizes beyond which a job is refused. Together they keep every score inside 64 bits."""

MAX_SEQUENCE_LENGTH = 1_000_000_000
MAX_MULTIPLE_LENGTH = 200_000
MAX_DECIMAL_PLACES = 6
# For any one score or cost, once all of them are scaled to whole numbers.
MAX_SCALED_COST = 1_000_000_000
MAX_MATRIX_LETTERS = 250
MIN_WORKING_MEMORY = 1 << 20
# Stands for "all" as a number of hits or alignments.
ALL = 10**18

# The teaching tools are plain Python, or print a lot.
MAX_SHOWN_TABLE_CELLS = 40_000
MAX_TEXTBOOK_CELLS = 4_000_000
MAX_HIRSCHBERG_CELLS = 25_000_000
MAX_SCRIPT_LENGTH = 5_000


def described_limits() -> dict[str, str]:
    return {
        "longest sequence": f"{MAX_SEQUENCE_LENGTH:,} letters; for multiple, {MAX_MULTIPLE_LENGTH:,}",
        "largest alignment": f"{MAX_SEQUENCE_LENGTH:,} characters in a file that is read",
        "largest cost": f"{MAX_SCALED_COST:,} once scaled to whole numbers",
        "decimal places": str(MAX_DECIMAL_PLACES),
        "largest matrix": f"{MAX_MATRIX_LETTERS} letters",
        "--table": f"{MAX_SHOWN_TABLE_CELLS:,} cells",
        "--optimal, --count": f"{MAX_TEXTBOOK_CELLS:,} cells",
        "--method": f"{MAX_TEXTBOOK_CELLS:,} cells; for hirschberg, {MAX_HIRSCHBERG_CELLS:,}",
        "--script": f"{MAX_SCRIPT_LENGTH:,} columns",
    }
