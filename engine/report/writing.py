"""Writing the report's file, whole or not at all."""

import os
from dataclasses import dataclass
from pathlib import Path

import duckdb

from engine.base import progress
from engine.report.content import ROOM, gather
from engine.report.document import document
from engine.store import open_plan
from engine.store.replacing import copy_access, refuse_pinned, replace_file, scratch_folder
from loaders import InputError, Problem
from loaders.base.names import first_line

MOST_BYTES = 19_000_000  # Mail servers commonly refuse a larger attachment.


@dataclass(frozen=True)
class Report:
    path: Path
    size: int  # in bytes
    warnings: list[str]


def write_report(db: str | os.PathLike[str], out: str | os.PathLike[str], *, title: str | None = None) -> Report:
    """Writes the plan in `db` as the web page `out`. A plan that is too large is cut short, with a warning."""
    path = Path(out).expanduser()
    with open_plan(db, solved=True) as con:
        target = Path(os.path.realpath(path))
        try:
            _protect(target, Path(db).expanduser(), str(path))
            refuse_pinned([target])
            target.parent.mkdir(parents=True, exist_ok=True)
            with scratch_folder(target.parent, "report") as scratch:
                page, warnings = _page(con, title)
                draft = scratch / "page"
                draft.write_bytes(page)
                if target.exists():
                    copy_access(target, draft)
                replace_file(draft, target)
        except OSError as error:
            cause = "Part of its path is a file" if isinstance(error, FileExistsError) else error.strerror
            raise InputError(Problem(f"It cannot be written ({cause}). Give another place.", str(path))) from None
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            message = f"Part of this plan is missing ({first_line(error)}). Run `engine solve` on it again."
            raise InputError(Problem(message, os.fspath(db))) from None
    return Report(path, len(page), warnings)


def _protect(target: Path, plan: Path, name: str) -> None:
    """Raises InputError if the report must not be written to `target`. `name` is the path for the message."""
    if target.exists() and target.samefile(plan):
        message = "This is the plan itself, which the report would replace. Give another name, such as report.html."
    elif target.exists() and not target.is_file():
        message = "This is a folder or a device. Give the name of a file, such as plan.html."
    elif target.suffix.lower() not in (".html", ".htm"):
        message = "The report is a web page. Give a name that ends in .html."
    elif target.exists() and not os.access(target, os.W_OK):
        message = "This file is read-only. Give another name, or allow writing to it."
    else:
        return
    raise InputError(Problem(message, name))


def _page(con: duckdb.DuckDBPyConnection, title: str | None) -> tuple[bytes, list[str]]:
    """Returns the page's HTML and the warnings about what the page leaves out.

    The space that a job takes depends on its name. So a page that comes out too large is made again with fewer jobs.
    """
    room = ROOM
    while True:
        progress.status("Making the report")
        content = gather(con, title, room)
        page = document(content.packed)
        if len(page) <= MOST_BYTES or room.jobs == 1:
            return page, content.warnings
        room = content.held.halved()
