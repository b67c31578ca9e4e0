"""The sole right to replace a plan file, and the atomic step that does it."""

import os
import shutil
import struct
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO

from loaders import InputError, Problem

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

HELD_BY_WRITER = "Another program has it open for writing. Close it there, or open it read-only, and try again."


class Place(ExitStack):
    """While it is entered, no other solve and no writer can change the plan. Readers come and go freely.

    The next plan is built as `draft`, in a hidden folder beside it. A solve that is killed leaves that folder, and
    the next one clears it.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__()
        self.name = os.fspath(path)
        self.plan = Path(os.path.realpath(Path(path).expanduser()))
        self.folder = self.plan.parent / f".{self.plan.name}.work"
        self.draft = self.folder / "draft"
        self.old: BinaryIO | None = None
        self._seen: list[tuple[int, int, int] | None] = []

    def refusal(self, message: str) -> InputError:
        return InputError(Problem(message, self.name))

    def claim(self) -> None:
        """Keeps other solves out."""
        if self.plan.exists() and not self.plan.is_file():
            raise self.refusal("This is not a file. Give --db a file name such as plan.duckdb.")
        if "?" in str(self.plan):
            raise self.refusal("DuckDB cannot write to a path with a question mark in it. Give another --db.")
        if not self.plan.parent.is_dir():
            raise self.refusal("Its folder does not exist. Create the folder, or give another --db.")
        if self.plan.exists() and not os.access(self.plan, os.W_OK):
            raise self.refusal("The file is read-only. Make it writable, or give another --db.")
        lock = self._lock_folder()
        self.callback(self._remove_folder, lock)
        self._clear_folder()

    def hold(self) -> None:
        """Keeps writers out, by the lock that DuckDB's own readers take."""
        if self.plan.exists():
            self.old = self.enter_context(self.plan.open("rb"))
            if not _share(self.old):
                raise self.refusal(HELD_BY_WRITER)
        self._seen = self._state()

    def set_log_aside(self) -> Path:
        """Moves a log that does not belong to the plan out of DuckDB's way."""
        log = log_of(self.plan)
        kept = log.replace(log.with_name(f"{log.name}.unused"))
        self._seen[1] = None
        return kept

    def flush(self) -> None:
        """Gets the draft onto the disk. Doing so early leaves less for `replace` to wait for."""
        _sync(self.draft)

    def replace(self) -> None:
        """Puts the draft in the plan's place, with the plan's owner and permissions."""
        if self.old:
            _copy_access(self.plan, self.draft)
        self.flush()
        if self._state() != self._seen:
            raise self.refusal("Another program changed it during this solve, so it is left as it is. Solve again.")
        if not self.old or not self.old.seek(0, os.SEEK_END):
            log_of(self.plan).unlink(missing_ok=True)  # A log with no database would be replayed onto the new one.
        if self.old and sys.platform == "win32":
            self.old.close()
        self.draft.replace(self.plan)
        log_of(self.plan).unlink(missing_ok=True)
        with suppress(OSError):  # Not every system can sync a folder.
            _sync(self.plan.parent)

    def _state(self) -> list[tuple[int, int, int] | None]:
        found = [path.stat() if path.exists() else None for path in (self.plan, log_of(self.plan))]
        return [each and (each.st_ino, each.st_size, each.st_mtime_ns) for each in found]

    def _lock_folder(self) -> BinaryIO:
        path = self.folder / "lock"
        while True:  # A solve that is just ending may remove the folder between any two of these steps.
            self.folder.mkdir(exist_ok=True)
            with suppress(FileNotFoundError), ExitStack() as unless_kept:
                lock = unless_kept.enter_context(path.open("ab"))
                if not _own(lock):
                    raise self.refusal("Another solve or load is writing it. Wait for that, or give another --db.")
                if os.path.samestat(os.fstat(lock.fileno()), path.stat()):
                    unless_kept.pop_all()
                    return lock

    def _clear_folder(self) -> None:
        for path in self.folder.iterdir():
            if path.is_dir():
                shutil.rmtree(path)
            elif path.name != "lock":
                path.unlink()

    def _remove_folder(self, lock: BinaryIO) -> None:
        with lock, suppress(OSError):
            self._clear_folder()
            if sys.platform == "win32":
                lock.close()
            (self.folder / "lock").unlink()
            self.folder.rmdir()


def log_of(database: Path) -> Path:
    """DuckDB's write-ahead log: edits that are committed, but not yet in the file."""
    return database.with_name(database.name + ".wal")


def _own(file: BinaryIO) -> bool:
    try:
        if sys.platform == "win32":
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _share(file: BinaryIO) -> bool:
    """Linux ties this lock to the open file. Elsewhere it may lapse early, and `replace` then notices any write."""
    try:
        if sys.platform == "linux":
            fcntl.fcntl(file, fcntl.F_OFD_SETLK, struct.pack("hhqqi4x", fcntl.F_RDLCK, os.SEEK_SET, 0, 0, 0))
        elif sys.platform != "win32":
            fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _copy_access(source: Path, target: Path) -> None:
    if sys.platform != "win32":
        old = source.stat()
        for owner in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):  # Only root may give a file away.
                os.chown(target, *owner)
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(target, "system.posix_acl_access", os.getxattr(source, "system.posix_acl_access"))
    with suppress(PermissionError):  # Some shared drives have no modes.
        shutil.copymode(source, target)


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
