"""Builds the page's HTML as one file, from the files in `page/`, the charting library and the plan."""

import base64
import hashlib
import re
from importlib import metadata
from pathlib import Path
from string import Template

from loaders import InputError

_PAGE = Path(__file__).with_name("page")
# These scripts are joined into one module, in which `main` runs last.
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
    """Returns the HTML of the page for a packed plan.

    The plan goes in as base64, so none of its text is ever read as HTML. The page allows only two scripts to run, by
    their hashes: the charting library and the page's own script.
    """
    library = _library()
    script = "\n".join(_read(f"{name}.js") for name in _SCRIPTS)
    digests = [hashlib.sha256(each.encode()).digest() for each in (library, script)]
    hashes = " ".join(f"'sha256-{_base64(digest)}'" for digest in digests)
    parts = {"style": _read("page.css"), "data": _base64(packed), "library": library, "script": script}
    return Template(_read("page.html")).substitute(parts, hashes=hashes).encode()


def _library() -> str:
    """Returns the code of plotly.js with its licence. It is read from the package plotly, which is never imported."""
    try:
        package = metadata.distribution("plotly")
    except metadata.PackageNotFoundError:
        raise InputError("The report needs the package plotly. Install it with `pip install plotly`.") from None
    code = Path(str(package.locate_file("plotly/package_data/plotly.min.js"))).read_text(encoding="utf-8")
    licensed = f"/*\n{package.read_text('licenses/LICENSE.txt')}*/\n{code}"
    # In HTML, "</script" would end the script element, and "<!--" could hide its end.
    return re.sub(r"(?i)<(?=/script|!--)", r"\\x3C", licensed)


def _read(name: str) -> str:
    return (_PAGE / name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()
