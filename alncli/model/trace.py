"""The signal behind a Sanger read."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Trace(NamedTuple):
    """Both are empty if the file holds base calls alone."""

    # For each of A, C, G and T, its height at every scan.
    channels: Mapping[str, Sequence[int]]
    # For each base that was called, the scan of its peak.
    peaks: Sequence[int]
