"""The native core, and which of its back ends runs. No other module imports the extension."""

import os
from typing import NamedTuple

from alncli import _native as native
from alncli.errors import UsageError

__all__ = ["Backends", "backends", "forced_method", "machine", "native"]


class Backends(NamedTuple):
    built: tuple[str, ...]
    usable: tuple[str, ...]
    chosen: str


def backends() -> Backends:
    built = tuple(name for name, _ in native.backends())
    usable = tuple(name for name, works_here in native.backends() if works_here)
    chosen = os.environ.get("ALN_BACKEND", "").lower() or usable[-1]
    if chosen not in usable:
        reason = "this processor lacks it" if chosen in built else "this build has no such back end"
        raise UsageError(
            f"ALN_BACKEND is {chosen!r}, but {reason}. Unset it, or use one of: {', '.join(usable)}."
        )
    return Backends(built, usable, chosen)


def forced_method() -> str:
    return os.environ.get("ALN_KERNEL", "")


def machine() -> native.Machine:
    methods = native.Method.__members__
    forced = forced_method()
    if forced and forced not in methods:
        raise UsageError(f"ALN_KERNEL is {forced!r}. Unset it, or use one of: {', '.join(methods)}.")
    return native.Machine(backends().chosen, methods.get(forced))
