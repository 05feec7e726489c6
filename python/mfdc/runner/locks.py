"""Keeps a second runner off a log or a controller. The system drops a lock when its process ends."""

from __future__ import annotations

import contextlib
import hashlib
import os
import pathlib
import sys
import tempfile
from collections.abc import Iterator

from .errors import UserError

if sys.platform == "win32":
    import msvcrt

    def lock(descriptor: int) -> None:
        # Windows also bars readers from a locked byte, so it lies beyond the end.
        os.lseek(descriptor, 2**31 - 2, os.SEEK_SET)
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
else:
    import fcntl

    def lock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextlib.contextmanager
def claim_file(path: pathlib.Path, name: str) -> Iterator[None]:
    with path.open("rb") as file:
        try:
            lock(file.fileno())
        except (BlockingIOError, PermissionError):
            raise UserError(f"another runner is using {name}") from None
        yield


@contextlib.contextmanager
def claim(name: str) -> Iterator[None]:
    """Claims something that is no file, against the other runners on this computer."""
    path = pathlib.Path(tempfile.gettempdir(), f"mfdc-{hashlib.sha256(os.fsencode(name)).hexdigest()[:16]}.lock")
    with contextlib.suppress(FileExistsError):
        path.touch(exist_ok=False)
    with claim_file(path, name):
        yield
