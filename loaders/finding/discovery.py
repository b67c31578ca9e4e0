"""Finding a plant's settings and tables in a folder, workbook, database or mapping."""

import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from loaders.base.names import key, shown, suggestion
from loaders.base.origin import Origin
from loaders.base.plan_record import PlanRecord, frozen_digest
from loaders.base.problems import InputError, Problem
from loaders.finding.contents import Contents, table_named
from loaders.formats import delimited, relations
from loaders.model.entry import Entry
from loaders.model.source import Source, Workspace
from loaders.schema import JOB_FORM, TABLES, Table
from loaders.settings import NAMES, Given, Settings, from_rows, read_toml

_TEXT = (".csv", ".tsv", ".txt", ".tab")
_PARQUET = (".parquet", ".pq")
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_ENDINGS = (*_TEXT, *_PARQUET, *_WORKBOOKS, ".gz", ".snappy", ".zstd")
_DUCKDB_MARK = b"DUCK"
_DUCKDB_MARK_AT = 8  # The number of bytes before the mark in a DuckDB file.
_NUMBER_WIDTH = 20  # A number in a file's name is padded to this many digits, so that the names sort by number.


def discover(
    space: Workspace, source: str | Path | Mapping[str, Any], format: str | None, head: int | None
) -> Contents:
    """Returns the settings and the entries that the plant holds. Raises InputError if `source` is no plant.

    `format` names the format of a benchmark file. With `head`, a Parquet table of the job form gives only its first
    `head` rows.
    """
    if isinstance(source, Mapping) and format is None:
        return _mapping(space, source)
    if not isinstance(source, str) and not hasattr(source, "__fspath__"):
        wanted = "the path of a text file" if format else "a path, or a dict of table names and data frames"
        raise InputError(f"The plant is a {type(source).__name__}. Give {wanted}.")
    path = Path(str(source) if isinstance(source, str) else source.__fspath__()).expanduser()
    if not path.exists():
        raise InputError(Problem("There is no such file or folder. Check the path.", str(path)))
    if format is not None:
        return _benchmark(space, path, format)
    if path.is_dir():
        return _folder(space, path, head)
    if path.suffix.lower() in _WORKBOOKS:
        return _workbook(space, path)
    with path.open("rb") as file:
        start = file.read(_DUCKDB_MARK_AT + len(_DUCKDB_MARK))
        if start[_DUCKDB_MARK_AT:] == _DUCKDB_MARK:
            return _database(space, path)
    message = (
        "This is not a folder, a workbook or a DuckDB file. Give the folder that holds the plant's tables, "
        "or for a benchmark file add --format jobshop or --format flexible."
    )
    raise InputError(Problem(message, str(path)))


def _mapping(space: Workspace, frames: Mapping[str, Any]) -> Contents:
    contents = Contents(None, '"{}"')
    for name, data in frames.items():
        if not table_named(str(name)) or (data is not None and getattr(data, "shape", None) != (0, 0)):
            read = None if data is None else partial(_frame, space, data)
            contents.entries.append(Entry(f"The table {shown(name)}", str(name), str(name), read))
    return contents


def _frame(space: Workspace, data: Any, table: Table, settings: Settings) -> Source:
    return relations.frame(space, table, data)


def _benchmark(space: Workspace, path: Path, format: str) -> Contents:
    from loaders.formats import shop_text

    if format not in shop_text.FORMATS:
        raise InputError(f"The format {shown(format)} is unknown. Use jobshop or flexible.")
    if path.is_dir():
        raise InputError(Problem(f"This is a folder, but the format {format} is for one text file.", str(path)))
    contents = Contents(path.name, path.name)
    for source in shop_text.read(space, path, format):
        name = source.table.name
        contents.entries.append(Entry(path.name, name, name, partial(lambda source, *_: source, source)))
    return contents


def _folder(space: Workspace, folder: Path, head: int | None) -> Contents:
    """Returns the contents of a folder.

    If the folder has one workbook and no file with the name of one of our tables, that workbook may be the plant. Its
    sheets are then entries too.
    """
    contents = Contents(str(folder), "{}.csv", _toml_in(folder), folder=folder)
    paths = [path for path in sorted(folder.iterdir()) if _is_visible(path) and not _is_toml(path)]
    texts: list[Path] = []  # The text files that have a table's name. Their words help to find a file's code page.
    for path in paths:
        stem, ending = _split(path.name)
        entry = Entry(path.name, path.name, stem)
        if path.is_dir():
            if parts := _parts(path):
                entry.name += "/"
                nested = any(part.parent != path for part in parts)
                entry.read = partial(_parquet, space, entry.name, parts, head, nested)
            elif not table_named(stem):
                continue
        elif ending in _PARQUET:
            entry.read = partial(_parquet, space, path.name, [path], head, False)
        elif ending.removesuffix(".gz") in _TEXT:
            if table_named(stem):
                texts.append(path)
            entry.read = partial(delimited.read, space, path, texts)
        elif ending in _WORKBOOKS:
            entry.read = partial(_only_sheet, space, path)
            entry.sheets = partial(_sheets_in, space, path)
        elif ending in (".duckdb", ".wal", ".md"):
            continue
        contents.entries.append(entry)
    books = [entry for entry in contents.entries if entry.sheets]
    if len(books) == 1 and not any(entry.read and table_named(entry.stem) for entry in contents.entries):
        whole = _workbook(space, folder / books[0].address)
        others = [entry for entry in contents.entries if entry is not books[0]]
        has_settings_sheet = len(whole.settings) > len(contents.settings)
        is_plant = any(table_named(entry.stem) for entry in whole.entries) or has_settings_sheet
        if is_plant or not any(entry.read for entry in others):
            whole.entries += others
            return whole
    return contents


def _parquet(
    space: Workspace, name: str, files: list[Path], head: int | None, nested: bool, table: Table, settings: Settings
) -> Source:
    return relations.parquet(space, table, name, files, head, nested)


def _workbook(space: Workspace, path: Path) -> Contents:
    """Returns the contents of a workbook that is a whole plant, with the settings of a plant.toml beside it."""
    from loaders.formats.workbook import Workbook

    book = Workbook(space, path)
    contents = Contents(path.name, "sheet {}", folder=path.parent)
    for sheet in book.sheets:
        if key(sheet) == "settings":
            contents.settings.append(from_rows(book.place(sheet), book.settings(sheet)))
        else:
            contents.entries.append(Entry(book.place(sheet), sheet, sheet, partial(book.read, sheet)))
    if beside := _toml_in(path.parent):
        own = {key(name) for given in contents.settings for name in given.values}
        if own & set(map(key, beside[0].values)):
            space.warn(
                "two-settings", f"{beside[0].place} overrides {contents.settings[0].place} where both set a value."
            )
        contents.settings += beside
    return contents


def _sheets_in(space: Workspace, path: Path) -> list[Entry]:
    from loaders.formats.workbook import Workbook

    book = Workbook(space, path)
    return [Entry(book.place(sheet), f"{path.name}/{sheet}", sheet, partial(book.read, sheet)) for sheet in book.sheets]


def _only_sheet(space: Workspace, path: Path, table: Table, settings: Settings) -> Source | None:
    """Reads a workbook that holds one table: the sheet with the table's name, or else the first sheet.

    Each other sheet gets a warning. Returns None if there is nothing to read.
    """
    from loaders.formats.workbook import Workbook

    book = Workbook(space, path)
    if not book.sheets:
        return None
    sheet = next((sheet for sheet in book.sheets if table_named(sheet) == table.name), book.sheets[0])
    for other in book.sheets:
        if other != sheet:
            space.warn(f"unused-file:{other}", f"{book.place(other)} is not used.")
    return book.read(sheet, table, settings)


def _database(space: Workspace, path: Path) -> Contents:
    """Returns the contents of a DuckDB file, which may be a user's plant or a stored plan."""
    found = relations.attach(space, path)
    contents = Contents(path.name, "table {}", folder=path.parent)
    stored = {}
    if "settings" in found:
        source = relations.described(space, Table("settings", "", ()), Origin(path.name), found["settings"])
        if [key(each.header) for each in source.fields[:2]] == ["name", "value"]:
            stored = dict(
                space.read(source, lambda rows: f"select c0::varchar, c1::varchar from {rows} where c0 is not null")
            )
            del found["settings"]
    contents.is_plan = "format_version" in stored
    derived = JOB_FORM if contents.is_plan and stored.get("form") == "orders" else ()
    record = PlanRecord.of(stored)
    if derived and "jobs" in found:
        _refuse_frozen(space, found["jobs"], record)
    about_plan = {"form", "engine_version", *dict(record.rows())}
    rows = [(name, value) for name, value in stored.items() if name not in about_plan]
    if contents.is_plan:  # A plan may record more about itself, but a slip in a setting's name must not pass.
        rows = [(name, value) for name, value in rows if suggestion(name, NAMES)]
        rows += [(f"columns.{table}.{column}", "") for table, column in record.users_own]
    contents.settings = [from_rows(f"{path.name}, table settings", rows)]
    if not contents.is_plan:
        contents.settings += _toml_in(path.parent)
    plans_own = {record.input_name(table.name, table.since): table for table in TABLES.values()}
    for name, relation in found.items():
        read = partial(_stored_table, space, name, relation)
        if not contents.is_plan:
            contents.entries.append(Entry(f"{path.name}, table {name}", name, name, read))
        elif name in plans_own and plans_own[name].name not in derived:
            contents.entries.append(Entry(f"table {name}", name, plans_own[name].name, read))
    return contents


def _stored_table(space: Workspace, name: str, relation: str, table: Table, settings: Settings) -> Source:
    return relations.described(space, table, Origin(f"table {name}"), relation)


def _refuse_frozen(space: Workspace, jobs: str, record: PlanRecord) -> None:
    """Records a problem if the user has edited `fixed_start` in jobs that were made from orders.

    The next explosion would lose such an edit. The jobs that the explosion itself froze are no edit.
    """
    source = relations.described(space, TABLES["jobs"], Origin("table jobs"), jobs)
    cells = {each.header: each.sql for each in source.fields}
    if "fixed_start" not in cells:
        return
    [(digest,)] = space.read(source, lambda rows: frozen_digest(rows, cells.get("job_id", "''"), cells["fixed_start"]))
    if digest not in (None, record.running):
        message = (
            "This plant's jobs are made from its orders at each solve, so they cannot be frozen. Empty this column, "
            "and report running work in wip. To hold a job to a time, add a row to pins."
        )
        space.problems.append(Problem(message, "table jobs", None, "fixed_start"))


def _split(name: str) -> tuple[str, str]:
    """Returns the stem of a file's name, and its ending in lower case, such as `.csv` or `.csv.gz`.

    Windows hides endings, so people double them. `jobs.csv.csv` has the stem `jobs`.
    """
    stem, *rest = name.split(".")
    endings = [f".{each.lower()}" for each in rest]
    if all(each in _ENDINGS for each in endings[:-1]):
        count = 2 if endings[-1:] == [".gz"] else 1
        return stem, "".join(endings[-count:])
    return ".".join([stem, *rest[:-1]]), endings[-1]


def _parts(folder: Path) -> list[Path]:
    """Returns a folder's Parquet files, with part-2 before part-10. Subfolders such as `element_id=Lathe` count too."""
    parts = []
    for path in sorted(folder.iterdir(), key=_name_with_padded_numbers):
        if path.name.startswith((".", "_")):
            continue
        if "=" in path.name and path.is_dir():
            parts += _parts(path)
        elif path.suffix.lower() in _PARQUET:
            parts.append(path)
    return parts


def _name_with_padded_numbers(path: Path) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(_NUMBER_WIDTH), path.name)


def _is_visible(path: Path) -> bool:
    return not path.name.startswith((".", "~$", "__")) and path.name.lower() not in ("thumbs.db", "desktop.ini")


def _is_toml(path: Path) -> bool:
    return path.name.lower().replace(" ", "") in ("plant.toml", "plant.toml.txt")


def toml_paths(folder: Path) -> list[Path]:
    return sorted(filter(_is_toml, folder.iterdir()))


def _toml_in(folder: Path) -> list[Given]:
    paths = toml_paths(folder)
    if len(paths) > 1:
        raise InputError(f"{paths[0].name} and {paths[1].name} both hold settings. Keep one.")
    return [read_toml(path) for path in paths]
