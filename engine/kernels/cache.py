"""Compiled kernels on disk: a file for each, written in one step, with a checksum."""

import hashlib
import os
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from engine.kernels.sources import Function, digest_of, name_of

_PACKAGE = Path(__file__).resolve().parent.parent
_CHECKSUM_BYTES = 32
_KEPT_SECONDS = 30 * 24 * 3600  # For the kernels of another machine, Python or installation.
_WRITING_SECONDS = 60


def folders() -> list[Path]:
    """Where kernels are looked for. They are stored in the first that can be written."""
    if chosen := os.environ.get("ENGINE_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen).expanduser().absolute()]
    users = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    try:
        return [_PACKAGE / "kernels" / "__pycache__", Path(users or Path.home() / ".cache").absolute() / "engine"]
    except RuntimeError:  # The user has no home.
        return [_PACKAGE / "kernels" / "__pycache__"]


def writable_folder() -> Path | None:
    for folder in folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            (probe := _unfinished(folder)).touch()
            probe.unlink()
            return folder
    return None


def read(kernel: Function) -> bytes | None:
    """Returns the kernel's object code, or None if the file is missing or damaged."""
    for folder in folders():
        with suppress(OSError):
            stored = (folder / _file_name(kernel)).read_bytes()
            if stored[:_CHECKSUM_BYTES] == _checksum(kernel, code := stored[_CHECKSUM_BYTES:]):
                return code
    return None


def write(folder: Path, kernel: Function, code: bytes) -> None:
    """Stores the code. If storing fails, the next run only has to compile the kernel again."""
    with suppress(OSError):
        (unfinished := _unfinished(folder)).write_bytes(_checksum(kernel, code) + code)
        unfinished.replace(folder / _file_name(kernel))


def tidy(folder: Path, kernels: Iterable[Function]) -> None:
    """Removes what earlier versions, and runs that were killed, have left. `kernels` are all of today's."""
    current = set(map(_file_name, kernels))
    for path in (*folder.glob("*.kernel"), *folder.glob("*.kernel-part")):
        with suppress(OSError):
            kept = _WRITING_SECONDS if path.suffix != ".kernel" else 0 if _owner() in path.name else _KEPT_SECONDS
            if path.name not in current and (not kept or time.time() - path.stat().st_mtime > kept):
                path.unlink()
    for path in _PACKAGE.glob("**/__pycache__/*.nb[ic]"):  # Numba's own cache, which engine 1.0 used.
        with suppress(OSError):
            path.unlink()


def _file_name(kernel: Function) -> str:
    return f"{name_of(kernel)}-{_owner()}-{digest_of(kernel)}.kernel"


def _owner() -> str:
    """Returns a short name for this machine, Python and installation, because several may share a folder."""
    from engine.kernels import machine

    return hashlib.sha256(repr((machine.host(), sys.implementation.cache_tag, _PACKAGE)).encode()).hexdigest()[:8]


def _checksum(kernel: Function, code: bytes) -> bytes:
    return hashlib.sha256(digest_of(kernel).encode() + code).digest()


def _unfinished(folder: Path) -> Path:
    return folder / f"{os.urandom(8).hex()}.kernel-part"
