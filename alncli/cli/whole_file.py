"""Writing a file whole or not at all, and leaving all but its content as a shell's `>` would.

The content goes to a draft, which is then renamed. The draft is instead copied into an older file that has
other links, or an owner or attributes that we cannot give, or that lies in a read-only folder.
"""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from alncli.errors import OutputError

_COPIED_AT_ONCE = 1 << 20


@contextmanager
def whole_file(path: str) -> Iterator[BinaryIO]:
    """`path` is no symbolic link."""
    exists = os.path.exists(path)
    if exists and not os.access(path, os.W_OK):
        raise OutputError(f"cannot write to {path}: it is read-only")
    draft_path = os.path.join(os.path.dirname(path), f".aln-{os.urandom(6).hex()}.partial")
    try:
        with _updating(path, draft_path) if exists else _creating(path, draft_path) as draft:
            yield draft
    finally:
        with suppress(OSError):
            os.unlink(draft_path)


@contextmanager
def _creating(path: str, draft_path: str) -> Iterator[BinaryIO]:
    with open(draft_path, "xb") as draft:
        yield draft
    os.replace(draft_path, path)


@contextmanager
def _updating(path: str, draft_path: str) -> Iterator[BinaryIO]:
    try:
        # The older file may be private, so the draft starts so.
        descriptor = os.open(draft_path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o600)
    except OSError:
        from tempfile import TemporaryFile

        with TemporaryFile() as elsewhere:
            yield elsewhere
            _copy_into(path, elsewhere)
        return
    with open(descriptor, "r+b") as draft:
        is_alike = _make_alike(descriptor, path)
        yield draft
        draft.flush()
        # A network file system may report a failed write only when a descriptor is closed.
        os.close(os.dup(descriptor))
        if is_alike:
            # This fails for a file that is mounted by itself, as in a container.
            with suppress(OSError):
                os.replace(draft_path, path)
                return
        _copy_into(path, draft)


def _make_alike(draft: int, path: str) -> bool:
    """Gives the draft the file's owner, group, attributes and mode. False if it cannot stand in for it."""
    older = os.stat(path)
    # Only on Linux can Python see extended attributes, among which are access control lists.
    if older.st_nlink > 1 or not hasattr(os, "listxattr"):
        return False
    try:
        os.fchown(draft, older.st_uid, older.st_gid)
        wanted, inherited = _attributes(path), _attributes(draft)
        for name in inherited.keys() - wanted.keys():
            os.removexattr(draft, name)
        for name, value in wanted.items() - inherited.items():
            os.setxattr(draft, name, value)
        os.fchmod(draft, stat.S_IMODE(older.st_mode))
    except OSError:
        return False
    return True


def _attributes(file: str | int) -> dict[str, bytes]:
    try:
        return {name: os.getxattr(file, name) for name in os.listxattr(file)}
    except OSError as error:
        if error.errno == errno.ENOTSUP:
            return {}
        raise


def _copy_into(path: str, draft: BinaryIO) -> None:
    draft.flush()
    with open(os.open(path, os.O_WRONLY | os.O_CREAT, 0o666), "wb", buffering=0) as file:
        try:
            _overwrite(file.fileno(), draft.fileno())
        except (KeyboardInterrupt, SystemExit):
            # The older content may be gone by now, so the only whole file is the new one.
            _overwrite(file.fileno(), draft.fileno())
            raise


def _overwrite(file: int, draft: int) -> None:
    old_size, new_size = os.fstat(file).st_size, os.fstat(draft).st_size
    # The part that needs new space goes first: if the disk fills up, the older content is still there.
    try:
        _copy_range(file, draft, old_size, new_size)
    except OSError:
        os.ftruncate(file, old_size)
        raise
    _copy_range(file, draft, 0, min(old_size, new_size))
    os.ftruncate(file, new_size)


def _copy_range(file: int, draft: int, start: int, end: int) -> None:
    while start < end:
        start += os.pwrite(file, os.pread(draft, min(_COPIED_AT_ONCE, end - start), start), start)
