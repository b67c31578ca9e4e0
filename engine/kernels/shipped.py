"""The kernels that the wheel's build has compiled. A checkout has none.

They serve one system and family of processors, such as Linux on x86-64, with any version of Python. They come and go
with the source code that they were compiled from, so a file needs only a checksum against damage.
"""

import hashlib
import sys
from contextlib import suppress
from pathlib import Path

from engine.kernels.sources import Function, name_of

_ALL_PLATFORMS = Path(__file__).resolve().with_name("compiled")
_CHECKSUM_BYTES = 32


def folder() -> Path:
    """Returns where an installed engine has the kernels for this platform."""
    return _ALL_PLATFORMS / _platform()


def read(kernel: Function) -> bytes | None:
    """Returns the kernel's object code, or None if the file is missing or damaged."""
    with suppress(OSError):
        stored = (folder() / _file_name(kernel)).read_bytes()
        code = stored[_CHECKSUM_BYTES:]
        if stored[:_CHECKSUM_BYTES] == _checksum(code):
            return code
    return None


def write(all_platforms: Path, kernel: Function, code: bytes) -> None:
    """Stores the code under the folder that the wheel installs as engine/kernels/compiled."""
    own_folder = all_platforms / _platform()
    own_folder.mkdir(parents=True, exist_ok=True)
    (own_folder / _file_name(kernel)).write_bytes(_checksum(code) + code)


def _platform() -> str:
    from engine.kernels import machine

    return f"{sys.platform}-{machine.host().family}"


def _file_name(kernel: Function) -> str:
    return f"{name_of(kernel)}.kernel"


def _checksum(code: bytes) -> bytes:
    return hashlib.sha256(code).digest()
