"""Whether another program holds a file. It goes by error numbers, since Windows translates its messages."""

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


def is_locked(path: Path) -> bool:
    """Whether another program lets no one read the file. Only Windows allows that."""
    return _is_refused(path, _READ)


def is_pinned(path: Path) -> bool:
    """Whether another program lets no one rename or remove the file, as Excel does. Only Windows allows that."""
    return _is_refused(path, _DELETE)


def has_writer(database: Path, error: duckdb.Error) -> bool:
    """Whether DuckDB failed to attach this file because it is open for writing."""
    in_own_words = any(sign in str(error) for sign in ("set lock", "already attached", "handle conflict"))
    return isinstance(error, duckdb.ResourceInUseException) or in_own_words or is_locked(database)


def own(file: BinaryIO) -> bool:
    """Locks the file until it is closed, unless another has. Returns whether it did."""
    try:
        if sys.platform == "win32":
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _is_refused(path: Path, access: int) -> bool:
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateFileW.restype = ctypes.c_ssize_t
        handle = kernel.CreateFileW(str(path), ctypes.c_uint32(access), _SHARE_ALL, None, _OPEN_EXISTING, 0, None)
        if handle == -1:
            return ctypes.get_last_error() == _SHARING_VIOLATION
        kernel.CloseHandle(ctypes.c_ssize_t(handle))
    return False
