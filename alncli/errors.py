"""What can go wrong, each with its exit status."""


class AlnError(Exception):
    """A failure that the user can act on. The message says what, where, and what to do."""

    exit_status = 1


class DataError(AlnError, ValueError):
    """The input cannot be read or aligned as it is."""


class OutputError(AlnError):
    """The results cannot be written."""


class UsageError(AlnError, ValueError):
    """The options or settings ask for something impossible."""

    exit_status = 2


class AlnWarning(UserWarning):
    """What the command line prints as a note."""
