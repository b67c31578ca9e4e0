"""Finding out whether another program holds a file.

The tests use error numbers, because Windows translates its messages.
"""

import ctypes
import sys
from pathlib import Path
from typing import BinaryIO

import duckdb

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

_READ = 0x8000_0000
_DELETE = 0x0001_0000
_SHARE_ALL = 7
_OPEN_EXISTING = 3
_SHARING_VIOLATION = 32
_INVALID_HANDLE = -1


def is_locked(path: Path) -> bool:
    """Returns whether another program lets no one read the file. Only Windows has such locks."""
    return _is_refused(path, _READ)


def is_pinned(path: Path) -> bool:
    """Returns whether another program lets no one rename or remove the file, as Excel does.

    Only Windows has such locks.
    """
    return _is_refused(path, _DELETE)


def has_writer(database: Path, error: duckdb.Error) -> bool:
    """Returns whether DuckDB failed to attach the file, with `error`, because the file is open for writing."""
    in_own_words = any(sign in str(error) for sign in ("set lock", "already attached", "handle conflict"))
    return isinstance(error, duckdb.ResourceInUseException) or in_own_words or is_locked(database)


def own(file: BinaryIO) -> bool:
    """Locks the file until the file is closed. Returns False if someone else has the lock already."""
    try:
        if sys.platform == "win32":
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _is_refused(path: Path, access: int) -> bool:
    """Returns whether Windows refuses this kind of access because another program has the file open."""
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateFileW.restype = ctypes.c_ssize_t
        handle = kernel.CreateFileW(str(path), ctypes.c_uint32(access), _SHARE_ALL, None, _OPEN_EXISTING, 0, None)
        if handle == _INVALID_HANDLE:
            return ctypes.get_last_error() == _SHARING_VIOLATION
        kernel.CloseHandle(ctypes.c_ssize_t(handle))
    return False
