"""FAMSA with its defaults on one thread: FASTA in, FASTA out. Its own seconds go to standard error."""

import sys
import time
from pathlib import Path

from pyfamsa import Aligner, Sequence

from benchmarks.multiple.scorer import read_rows


def main(path: Path) -> None:
    records = read_rows(path.read_text())
    started = time.perf_counter()
    sequences = [Sequence(name.encode(), letters.encode()) for name, letters in records.items()]
    aligned = Aligner(threads=1).align(sequences)
    text = "".join(f">{row.id.decode()}\n{row.sequence.decode()}\n" for row in aligned)
    print(time.perf_counter() - started, file=sys.stderr)
    sys.stdout.write(text)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
