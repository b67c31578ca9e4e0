"""Opening DuckDB, within the limits that the user has set."""

import os
import re
import shutil
import tempfile
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import duckdb

from engine.base import interrupts, threads
from loaders import InputError
from loaders.base.names import shown

_LEAST_MEMORY = 100_000_000  # Bytes. With less, DuckDB cannot even read a file.
_SIZE = re.compile(r"(\d+(?:[.,]\d{1,2})?) *([kmgt])(i?)b?", re.IGNORECASE)
_MOST_MEMORY = 1 << 62  # Bytes. A larger limit is cut to this.
_STALE_SECONDS = 24 * 3600
_memory: ContextVar[int | None] = ContextVar("memory", default=None)


def connect(beside: str | os.PathLike[str] | None = None) -> duckdb.DuckDBPyConnection:
    """Returns an empty database that downloads nothing, and never reads Python's variables as tables.

    Data that does not fit in memory spills into a hidden folder beside the plan `beside`. DuckDB makes and removes that
    folder itself.
    """
    spill = _spill_folder(beside)
    memory = _memory.get()
    config: dict[str, Any] = {"autoinstall_known_extensions": False, "python_enable_replacements": False}
    limits = {"temp_directory": str(spill), "threads": threads.limit(), "memory_limit": memory and f"{memory} bytes"}
    con = duckdb.connect(config=config | {name: value for name, value in limits.items() if value})
    interrupts.scratch.add(spill)
    weakref.finalize(con, interrupts.scratch.discard, spill)
    # Vacuuming would rewrite the last row groups of a table after each insert.
    con.execute("set enable_progress_bar = false; set max_vacuum_tasks = 0")
    con.execute("attach or replace ':memory:' as memory (compress)")  # Only a checkpoint compresses anything.
    return con


@contextmanager
def limited_to(memory: int | str | None, thread_count: int | None) -> Iterator[None]:
    """Applies the limits of `--memory` and `--threads` to the databases and searches that the block starts."""
    if thread_count is not None and (type(thread_count) is not int or thread_count < 1):
        raise InputError(f"--threads is {thread_count!r}. Give a whole number, 1 or more.")
    token = _memory.set(None if memory is None else _bytes(memory))
    try:
        with threads.limited_to(thread_count):
            yield
    except duckdb.OutOfMemoryException:
        if memory is None:
            raise
        raise InputError(f"--memory {memory} is too little for this plant. Give more, or fewer --threads.") from None
    finally:
        _memory.reset(token)


def remove_stale_spills(plan: Path) -> None:
    """Removes the spill folders that killed programs have left beside the plan.

    A folder that has changed within the last day stays, because it may belong to a program that is still running.
    """
    with suppress(OSError):
        for folder in plan.parent.iterdir():
            if not folder.name.startswith(f".{plan.name}.spill-"):
                continue
            last_change = max(each.stat().st_mtime for each in (folder, *folder.iterdir()))
            if time.time() - last_change > _STALE_SECONDS:
                shutil.rmtree(folder)


def _spill_folder(beside: str | os.PathLike[str] | None) -> Path:
    """Returns a new path for a spill folder beside the plan `beside`.

    If there is no plan, or the plan's folder is read-only, the path is among the system's temporary files.
    """
    suffix = f".spill-{os.urandom(6).hex()}"
    if beside is not None:
        plan = Path(os.path.realpath(Path(beside).expanduser()))
        if os.access(plan.parent, os.W_OK):
            return plan.parent / f".{plan.name}{suffix}"
    return Path(tempfile.gettempdir()) / f"engine{suffix}"


def _bytes(memory: int | str) -> int:
    """Returns the bytes in a size such as "4GB". Raises InputError if the size is too small or cannot be read."""
    size = memory if type(memory) is int else 0
    if match := _SIZE.fullmatch(str(memory).strip()):
        number, prefix, is_binary = match.groups()
        unit = (1024 if is_binary else 1000) ** ("kmgt".index(prefix.lower()) + 1)
        size = int(float(number.replace(",", ".")) * unit)
    if size < _LEAST_MEMORY:
        raise InputError(f"--memory is {shown(memory)}. Give a size with its unit, such as 4GB, of 100MB or more.")
    return min(size, _MOST_MEMORY)
