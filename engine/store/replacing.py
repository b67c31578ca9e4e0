"""Puts new files in the place of old files, on any system. Either all the files are replaced, or none is."""

import ctypes
import errno
import os
import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from loaders import InputError, Problem
from loaders.base.locks import is_pinned

OPEN_ELSEWHERE = "Another program, such as Excel or a BI tool, has it open and does not let it be replaced."
SET_ASIDE = "replaced-"  # An old file gets a name with this prefix while the new file takes its place.
_PAUSES = (0.05, 0.15, 0.3)  # Seconds. A virus scanner or an indexer holds a file for a moment.
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_FULL_ON_WINDOWS = (39, 112, 223, 1295)  # Disk full (twice), file too large, quota exceeded.
_ACCESS_LIST = 4  # DACL_SECURITY_INFORMATION


def stays_pinned(path: Path) -> bool:
    """Returns whether another program keeps the file from being replaced, and does not let go within a moment."""
    for pause in _PAUSES:
        if not is_pinned(path):
            return False
        time.sleep(pause)
    return is_pinned(path)


def refuse_pinned(paths: Iterable[Path]) -> None:
    """Raises InputError that names each file that could not be replaced. Call this before making the new files."""
    message = f"{OPEN_ELSEWHERE} Nothing was changed. Close it there, or give another name."
    pinned = [path for path in paths if stays_pinned(path)]
    if pinned:
        raise InputError(Problem(message, str(path)) for path in pinned)


@contextmanager
def scratch_folder(parent: Path, purpose: str) -> Iterator[Path]:
    """Makes a hidden folder for drafts, and removes it after the block.

    A TemporaryDirectory would not do: on Windows, files from such a folder could be opened only by their owner.
    """
    folder = parent / f".{purpose}-{os.urandom(4).hex()}"
    folder.mkdir(0o777 if sys.platform == "win32" else 0o700)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def replace_file(draft: Path, target: Path) -> None:
    """Replaces `target` with `draft`, in one step if possible.

    Windows may allow an open file only to be renamed. The old file is then moved into the draft's folder, to be removed
    later.
    """
    try:
        draft.replace(target)
    except PermissionError:
        if sys.platform != "win32":
            raise
        replace_files({draft: target}, [], draft.parent)


def replace_files(drafts: Mapping[Path, Path], obsolete: Iterable[Path], aside: Path) -> None:
    """Moves each draft to its target. `drafts` has the target for each draft. A failure undoes all the moves.

    The old targets and the `obsolete` files are moved into the folder `aside`.
    """
    old = [path for path in (*drafts.values(), *obsolete) if path.is_file() or path.is_symlink()]
    moves = {path: aside / f"{SET_ASIDE}{os.urandom(8).hex()}" for path in old}
    with ExitStack() as unless_done:
        for source, target in (*moves.items(), *drafts.items()):
            _move(source, target)
            unless_done.callback(_move, target, source)
        unless_done.pop_all()


def _move(source: Path, target: Path) -> None:
    if sys.platform == "win32":
        stays_pinned(source)
    source.replace(target)


def copy_access(source: Path, target: Path) -> None:
    """Gives `target` the owner, permissions and access list of `source`, as far as this process is allowed to."""
    if sys.platform == "win32":
        security = ctypes.WinDLL("advapi32")
        size = ctypes.c_uint32()
        security.GetFileSecurityW(str(source), _ACCESS_LIST, None, 0, ctypes.byref(size))
        descriptor = ctypes.create_string_buffer(size.value)
        if security.GetFileSecurityW(str(source), _ACCESS_LIST, descriptor, size, ctypes.byref(size)):
            security.SetFileSecurityW(str(target), _ACCESS_LIST, descriptor)
    else:
        old = source.stat()
        for owner in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):  # Only root may give a file away.
                os.chown(target, *owner)
        if sys.platform == "linux":
            with suppress(OSError):
                os.setxattr(target, "system.posix_acl_access", os.getxattr(source, "system.posix_acl_access"))
        with suppress(PermissionError):  # Some shared drives have no modes.
            shutil.copymode(source, target)


def is_full(error: BaseException) -> bool:
    """Returns whether the error says that the disk is full, a quota is used up, or a file is too large.

    DuckDB passes on only the system's message and not its code. So this function asks the system for those messages, in
    the system's own language.
    """
    if isinstance(error, OSError) and error.errno in _FULL:
        return True
    # On Windows, EDQUOT is an error of sockets. It has a code above 1000, and no message.
    signs = [os.strerror(code) for code in _FULL if code < 1000]
    if sys.platform == "win32":
        signs += [ctypes.FormatError(code).strip() for code in _FULL_ON_WINDOWS]
    return any(sign in str(error) for sign in signs)
