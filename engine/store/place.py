"""Takes the sole right to replace a plan file, and replaces the file in one atomic step."""

import os
import shutil
import struct
import sys
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

from engine.base import interrupts
from engine.base.database import remove_stale_spills
from engine.store.replacing import OPEN_ELSEWHERE, SET_ASIDE, copy_access, replace_file, stays_pinned
from loaders import InputError, Problem
from loaders.base.locks import is_locked, own

if sys.platform != "win32":
    import fcntl

HELD_BY_WRITER = "Another program has it open for writing. Close it there, or open it read-only, and try again."


class PlanFile(ExitStack):
    """A plan's file. Once it is claimed and held, no other solve and no writer can change the plan.

    Readers may come and go freely. The locks are released when the `with` block ends.

    The next plan is built as `draft`, in a hidden folder beside the plan. A solve that is killed leaves that folder
    behind, and the next solve clears it.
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
        """Keeps other solves out, and prepares an empty folder for the draft. Raises InputError if it cannot."""
        if self.plan.exists() and not self.plan.is_file():
            raise self.refusal("This is not a file. Give --db a file name such as plan.duckdb.")
        if "?" in str(self.plan):
            raise self.refusal("DuckDB cannot write to a path with a question mark in it. Give another --db.")
        if not self.plan.parent.is_dir():
            raise self.refusal("Its folder does not exist. Create the folder, or give another --db.")
        if self.plan.exists() and not os.access(self.plan, os.W_OK):
            raise self.refusal("The file is read-only. Make it writable, or give another --db.")
        lock = self._lock_folder()
        self._restore()
        self.callback(self._remove_folder, lock)
        interrupts.scratch.add(self.folder)
        self._clear_folder()
        remove_stale_spills(self.plan)

    def hold(self) -> None:
        """Keeps writers out, with the same lock that DuckDB's own readers take."""
        if is_locked(self.plan):
            raise self.refusal(HELD_BY_WRITER)
        if stays_pinned(self.plan):
            raise self.refusal(f"{OPEN_ELSEWHERE} Close it there, or give another --db.")
        if self.plan.exists():
            self.old = self.enter_context(self.plan.open("rb"))
        self.renew_hold()
        self._seen = self._state()

    def renew_hold(self) -> None:
        """Takes the lock on the old plan again.

        On macOS, the lock is lost whenever this process closes the file, as it does after copying or loading the file.
        """
        if self.old and not _share(self.old):
            raise self.refusal(HELD_BY_WRITER)

    def set_log_aside(self) -> Path:
        """Renames a log that does not belong to the plan, so that DuckDB ignores it. Returns the log's new path."""
        log = log_of(self.plan)
        kept = log.replace(log.with_name(f"{log.name}.unused"))
        self._seen[1] = None
        return kept

    def flush(self) -> None:
        """Writes the draft to the disk as far as it goes, so that `replace` has less to wait for."""
        if sys.platform != "win32":  # On Windows, no one else can open a file while DuckDB writes it.
            _sync(self.draft)

    def replace(self) -> None:
        """Puts the draft in the plan's place, with the old plan's owner and permissions.

        If that fails, the draft is kept beside the plan under another name, and InputError is raised.
        """
        _sync(self.draft)
        if self.old:
            with suppress(FileNotFoundError):
                copy_access(self.plan, self.draft)
        if self._state() != self._seen:
            raise self._keep_draft("Another program changed it during this solve, so it is left as it is.")
        old_size = self.old.seek(0, os.SEEK_END) if self.old else 0
        if not old_size:
            log_of(self.plan).unlink(missing_ok=True)  # A log with no database would be replayed onto the new one.
        if self.old and sys.platform == "win32":
            self.old.close()
        try:
            with interrupts.uncut:
                replace_file(self.draft, self.plan)
        except OSError as error:
            cause = OPEN_ELSEWHERE if stays_pinned(self.plan) else f"It cannot be replaced ({error.strerror})."
            raise self._keep_draft(cause) from None
        log = log_of(self.plan)
        if log.exists():
            # If a reader keeps the log from being moved, the next solve finds that the log is a stray.
            with suppress(PermissionError):
                log.replace(self.folder / f"{SET_ASIDE}{os.urandom(8).hex()}.wal")
        with suppress(OSError):  # Not every system can sync a folder.
            _sync(self.plan.parent)

    def _keep_draft(self, cause: str) -> InputError:
        """Moves the draft to a free name beside the plan. Returns an error that gives the cause and that name."""
        stems = (f"{self.plan.stem}-new" + (f"-{number}" if number > 1 else "") for number in count(1))
        candidates = (self.plan.with_stem(stem) for stem in stems)
        kept = next(path for path in candidates if not path.exists())
        self.draft.rename(kept)
        return self.refusal(f"{cause} The new plan is kept as {kept.name}. Give that as --db, or rename it later.")

    def _restore(self) -> None:
        """Puts the old plan back if a solve on Windows was killed after it had moved the old plan aside."""
        if self.draft.exists() and not self.plan.exists():
            for old in (path for path in self.folder.glob(f"{SET_ASIDE}*") if not path.suffix):
                with suppress(OSError):
                    old.rename(self.plan)

    def _state(self) -> list[tuple[int, int, int] | None]:
        """Returns the inode, size and time of last change of the plan, and then of its log. A missing file has None."""
        found = [path.stat() if path.exists() else None for path in (self.plan, log_of(self.plan))]
        return [each and (each.st_ino, each.st_size, each.st_mtime_ns) for each in found]

    def _lock_folder(self) -> BinaryIO:
        """Makes the hidden folder, and returns its locked file. Raises InputError if another solve has the lock."""
        path = self.folder / "lock"
        while True:  # A solve that is just ending may remove the folder between any two of these steps.
            self.folder.mkdir(exist_ok=True)
            with suppress(FileNotFoundError), ExitStack() as unless_kept:
                lock = unless_kept.enter_context(path.open("ab"))
                if not own(lock):
                    raise self.refusal("Another solve or load is writing it. Wait for that, or give another --db.")
                if os.path.samestat(os.fstat(lock.fileno()), path.stat()):
                    unless_kept.pop_all()
                    return lock

    def _clear_folder(self) -> None:
        for path in self.folder.iterdir():
            if path.name.startswith(SET_ASIDE):
                with suppress(OSError):  # On Windows, an old plan stays until its last reader has left.
                    path.unlink()
            elif path.is_dir():
                shutil.rmtree(path)
            elif path.name != "lock":
                path.unlink()

    def _remove_folder(self, lock: BinaryIO) -> None:
        with lock, suppress(OSError):
            self._clear_folder()
            interrupts.scratch.discard(self.folder)
            if sys.platform == "win32":
                lock.close()
            (self.folder / "lock").unlink()
            self.folder.rmdir()


def log_of(database: Path) -> Path:
    """Returns the path of DuckDB's write-ahead log, which has the edits that are committed but not yet in the file."""
    return database.with_name(database.name + ".wal")


def _share(file: BinaryIO) -> bool:
    """Takes a shared lock on the file. Returns False if a writer has locked the file.

    Linux ties the lock to the open file. On other systems the lock may be lost, and `replace` then notices any write.
    """
    try:
        if sys.platform == "linux":
            fcntl.fcntl(file, fcntl.F_OFD_SETLK, struct.pack("hhqqi4x", fcntl.F_RDLCK, os.SEEK_SET, 0, 0, 0))
        elif sys.platform != "win32":
            fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
