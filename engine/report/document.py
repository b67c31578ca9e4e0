"""The page's HTML: its own files from `page/`, the charting library and the plan, all in one."""

import base64
import hashlib
import re
from importlib import metadata
from pathlib import Path
from string import Template

from loaders import InputError

_PAGE = Path(__file__).with_name("page")
# One module, in which `main` runs last.
_SCRIPTS = [
    "words",
    "dom",
    "listing",
    "clock",
    "plan",
    "chart",
    "floor",
    "lanes",
    "bars",
    "gantt",
    "picker",
    "headline",
    "lists",
    "worklist",
    "decisions",
    "process",
    "buying",
    "stock",
    "load",
    "main",
]


def document(packed: bytes) -> bytes:
    """The plan goes in as base64, so none of its text is ever read as HTML. Only these two scripts may run."""
    library = _library()
    script = "\n".join(_read(f"{name}.js") for name in _SCRIPTS)
    hashes = " ".join(f"'sha256-{_base64(hashlib.sha256(each.encode()).digest())}'" for each in (library, script))
    parts = {"style": _read("page.css"), "data": _base64(packed), "library": library, "script": script}
    return Template(_read("page.html")).substitute(parts, hashes=hashes).encode()


def _library() -> str:
    """plotly.js under its licence, from the installed package, which is never imported."""
    try:
        package = metadata.distribution("plotly")
    except metadata.PackageNotFoundError:
        raise InputError("The report needs the package plotly. Install it with `pip install plotly`.") from None
    code = Path(str(package.locate_file("plotly/package_data/plotly.min.js"))).read_text(encoding="utf-8")
    licensed = f"/*\n{package.read_text('licenses/LICENSE.txt')}*/\n{code}"
    return re.sub(r"(?i)<(?=/script|!--)", r"\\x3C", licensed)  # These would end a script element, or hide its end.


def _read(name: str) -> str:
    return (_PAGE / name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()
