"""Decides which tables go to which files, and writes either all the files or none."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import duckdb

from engine.answers.exact_text import as_text, is_number, is_time
from engine.answers.export.choice import Exported, named_tables, ordered, usual_tables
from engine.answers.export.databases import export_to_database
from engine.base import progress, wording
from engine.base.database import connect
from engine.store import catalog, open_tables, record_of
from engine.store.replacing import copy_access, refuse_pinned, replace_file, replace_files, scratch_folder
from engine.version import FORMAT_VERSION
from loaders import InputError, Problem
from loaders.base.names import first_line, key, shown
from loaders.base.sql_text import file_literal, identifier, literal
from loaders.databases.address import is_address
from loaders.schema import TABLES

FORMATS = ("csv", "parquet", "xlsx")
_FORMULA = r"^([\t\r\n]|\s*[=+\-@])"  # Matches text that a spreadsheet may run as a formula.


def export_plan(
    db: str | os.PathLike[str],
    out: str | os.PathLike[str],
    format: str | None = None,
    tables: Sequence[str] = (),
    *,
    raw: bool = False,
) -> Exported:
    """Writes the results, the views and the inputs that have rows, or else just `tables`.

    No file changes until all are written, and a plant's own files are never replaced. `out` may also be the address of
    a database, which gets no inputs unless `tables` names them.
    """
    if is_address(out):
        if format or raw:
            raise InputError("--format and --raw are for files. Leave them out to write to a database.")
        return export_to_database(db, str(out), tables)
    path, format = _target(Path(out).expanduser(), format)
    done = Exported(path)
    one_file = path.suffix.lower() == f".{format}"
    with open_tables(db, solved=not tables, as_stored=True) as con:
        present = [name for (name,) in con.execute("show tables").fetchall()]
        if one_file and format != "xlsx":
            files = {_only_table(path, tables, present): path}
        else:
            names = named_tables(tables, present) if tables else usual_tables(con, present)
            if not one_file and "settings" in present and set(names) & set(TABLES) and "settings" not in names:
                names.append("settings")  # The settings give the inputs their units, and mark the folder as an export.
            files = {name: path if one_file else path / _file_name(name, format) for name in names}
        folder = path.parent if one_file else path
        targets = list(dict.fromkeys(files.values()))
        stale = [] if tables or one_file else _stale(folder, format, targets)
        refuse_pinned([*targets, *stale])
        _protect(targets, format, one_file)
        folder.mkdir(parents=True, exist_ok=True)
        with scratch_folder(folder, "export") as scratch:
            try:
                drafts = {name: scratch / file.name for name, file in files.items()}
                if format == "xlsx":
                    _write_workbook(con, drafts, done, with_lists=not tables and "dispatch_list" in drafts)
                else:
                    _write(con, drafts, format, raw, done)
            except duckdb.Error as error:
                message = f"It cannot be written ({first_line(error)}). Mend that, or choose tables with --table."
                raise InputError(Problem(message, str(path))) from None
            _publish(scratch, targets, stale)
    return done


def _publish(scratch: Path, targets: list[Path], stale: list[Path]) -> None:
    """Moves the files from `scratch` to `targets` and removes the `stale` files. Either all of it happens or none."""
    for file in filter(Path.is_file, targets):
        copy_access(file, scratch / file.name)
    try:
        if len(targets) == 1 and not stale:
            replace_file(scratch / targets[0].name, targets[0])
        else:
            replace_files({scratch / file.name: file for file in targets}, stale, scratch)
    except PermissionError:
        refuse_pinned([*targets, *stale])  # Another program may have opened one of the files meanwhile.
        raise


def _target(path: Path, format: str | None) -> tuple[Path, str]:
    """Returns the path to write to and the format to write. Raises InputError if the two do not fit together."""
    ending = path.suffix.lower().removeprefix(".")
    if format not in (None, *FORMATS):
        raise InputError(f"The format {shown(format)} is unknown. Use one of {', '.join(FORMATS)}.")
    if ending in FORMATS and format not in (None, ending):
        raise InputError(Problem(f"The name ends in .{ending}, but --format is {format}. Change one.", str(path)))
    if ending in ("xls", "xlsm", "ods", "json", "tsv", "duckdb", "html", "pdf", "gz", "zip") and not path.is_dir():
        raise InputError(Problem("Give a folder, or a name that ends in .csv, .parquet or .xlsx.", str(path)))
    if format == "xlsx" and ending != format:
        workbook = path / "plan.xlsx" if path.is_dir() else path.with_name(f"{path.name}.xlsx")
        return workbook, format
    if path.exists() and path.is_dir() == (ending in FORMATS):
        kind = "a folder, but is named like a file" if path.is_dir() else "a file, but a folder is needed"
        raise InputError(Problem(f"This is {kind}. Give another name.", str(path)))
    return path, format or (ending if ending in FORMATS else "csv")


def _only_table(path: Path, tables: Sequence[str], present: list[str]) -> str:
    """Returns the table for a single file: the one in `tables`, else the one named like the file, else schedule."""
    if len(tables) > 1:
        raise InputError(Problem("One file holds one table. Give a folder for several.", str(path)))
    by_default = path.stem if path.stem.lower() in present else "schedule"
    return named_tables(tables or [by_default], present)[0]


def _file_name(table: str, format: str) -> str:
    """Returns the name of the table's file.

    Characters that a file's name cannot have are written as in a URL, so no two tables share a file.
    """
    return re.sub(r'[\x00-\x1f%/\\:*?"<>|]|^\.', lambda match: f"%{ord(match[0]):02X}", table) + f".{format}"


def _is_export(folder: Path, format: str) -> bool:
    """Whether the folder holds a plan's settings in this format."""
    if not (file := folder / f"settings.{format}").is_file():
        return False
    with connect() as con, suppress(duckdb.Error):
        return bool(con.execute(f"from {file_literal(file)} where name = 'format_version'").fetchall())
    return False


def _protect(files: list[Path], format: str, one_file: bool) -> None:
    """Refuses to write over, or beside, what may be the user's only copy of a plant."""
    if format == "xlsx":
        from engine.answers.export.workbook import is_export

        taken = [file for file in files if file.exists() and not is_export(file)]
    elif _is_export(files[0].parent, format) or not files[0].parent.is_dir():
        taken = []
    else:
        inputs = {key(file.stem) for file in files} & TABLES.keys()
        taken = [each for each in sorted(files[0].parent.iterdir()) if key(each.name.partition(".")[0]) in inputs]
        if not one_file and any(_is_export(files[0].parent, other) for other in FORMATS):
            taken = [each for each in taken if each in files]
    if taken:
        message = "This may hold a plant's own data, so nothing was written. Export to another place, or remove it."
        raise InputError(Problem(message, str(taken[0])))


def _stale(folder: Path, format: str, files: list[Path]) -> list[Path]:
    """Returns the files that an earlier export left in the folder, for tables that this export does not write."""
    ours = [folder / _file_name(name, format) for name in catalog.RELATIONS] if _is_export(folder, format) else []
    return [file for file in ours if file not in files and file.is_file()]


def _write_workbook(
    con: duckdb.DuckDBPyConnection, files: dict[str, Path], done: Exported, *, with_lists: bool
) -> None:
    from engine.answers.export.workbook import write_workbook

    queries = {name: ordered(name) for name in files}
    version = FORMAT_VERSION
    with suppress(duckdb.CatalogException):  # A folder of results may have lost its settings.
        version = record_of(con).format_version
    done.rows, done.warnings = write_workbook(con, queries, [*files.values()][0], version, with_lists=with_lists)


def _write(con: duckdb.DuckDBPyConnection, files: dict[str, Path], format: str, raw: bool, done: Exported) -> None:
    """Writes each table to its CSV or Parquet file, and adds the counts of rows and any warnings to `done`."""
    for name, file in files.items():
        progress.status(f"Writing {file.name}")
        rows = f"from {identifier(name)}" if format == "parquet" else _csv_rows(con, name, raw, done.warnings)
        copy = f"copy ({rows}) to {literal(str(file.absolute()))} (format {format})"
        [(done.rows[name],)] = con.execute(copy).fetchall()


def _csv_rows(con: duckdb.DuckDBPyConnection, table: str, raw: bool, warnings: list[str]) -> str:
    """Returns a query that gives the table's cells as text for a CSV file.

    Unless `raw` is set, the text is made fit for a spreadsheet. Text that looks like a formula gets an apostrophe, with
    a warning. If any text is not ASCII, a byte-order mark announces UTF-8.
    """
    relation = con.sql(f"from {identifier(table)}")
    names = list(relation.columns)
    cells = [as_text(index, type) for index, type in enumerate(relation.types)]
    texts = [index for index, type in enumerate(relation.types) if not is_number(type) and not is_time(type)]
    if not raw:
        risky = {index: f"regexp_matches({cells[index]}, {literal(_FORMULA)})" for index in texts}
        formulas = " + ".join(["0", *(f"count(*) filter ({test})" for test in risky.values())])
        accents = " or ".join(["false", *(f"strlen({cells[index]}) > length({cells[index]})" for index in texts)])
        [(marked, is_wide)] = con.execute(f"select {formulas}, bool_or({accents}) from {identifier(table)}").fetchall()
        if marked:
            warnings.append(
                f"{table}: an apostrophe was put before {wording.count(marked, 'value')} that a spreadsheet would "
                "take for a formula. For exact text, add --raw or export a workbook or Parquet."
            )
            for index, test in risky.items():
                cells[index] = f"case when {test} then '''' else '' end || {cells[index]}"
        names = [f"'{name}" if re.match(_FORMULA, name) else name for name in names]
        if is_wide or not "".join(names).isascii():
            names[0] = "\ufeff" + names[0]
    outputs = ", ".join(f"{cell} as {identifier(name)}" for cell, name in zip(cells, names, strict=True))
    return f"select {outputs} from ({ordered(table)})"
