"""Finding a plant's settings and tables in a folder, workbook, database or mapping."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from loaders import delimited, relations
from loaders.names import closest, key, shown, suggestion
from loaders.notices import Notice
from loaders.origin import Origin
from loaders.plan_record import PlanRecord
from loaders.problems import InputError, Problem
from loaders.schema import JOB_FORM, TABLES, Table
from loaders.settings import NAMES, Given, Settings, from_rows, read_toml
from loaders.source import Source, Workspace

_TEXT = (".csv", ".tsv", ".txt", ".tab")
_PARQUET = (".parquet", ".pq")
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
Reader = Callable[[Settings], Source | None]


@dataclass
class Contents:
    """What a plant holds. The tables are read later, once the settings are known."""

    name: str | None
    pattern: str  # what a table would be called here
    settings: list[Given] = field(default_factory=list)
    tables: dict[str, list[tuple[str, Reader]]] = field(default_factory=dict)
    unused: list[tuple[str, str]] = field(default_factory=list)  # as shown, and the bare name
    is_plan: bool = False
    head: int | None = None

    def add(self, table: Table, name: str, reader: Reader) -> None:
        self.tables.setdefault(table.name, []).append((name, reader))

    def lookalike(self, table: str) -> str | None:
        """An unused file or sheet that may have been meant as this table."""
        return next((name for name, stem in self.unused[:20] if self._meant(stem) == table), None)

    def _meant(self, stem: str) -> str | None:
        return closest(stem, [table for table in TABLES if table not in self.tables], cutoff=0.7)

    def unused_warnings(self) -> list[str]:
        warnings: list[str] = []
        for name, stem in self.unused[:20]:
            guess = self._meant(stem)
            remedy = f" If it holds the table {guess}, name it {self.pattern.format(guess)}." if guess else ""
            warnings.append(Notice("unused-file", f"{name} is not used.{remedy}"))
        if len(self.unused) > 20:
            warnings.append(Notice("unused-file", f"{len(self.unused) - 20:,} more files or tables are not used."))
        return warnings


def discover(
    space: Workspace, source: str | Path | Mapping[str, Any], format: str | None, head: int | None
) -> Contents:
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
        if file.read(12)[8:] == b"DUCK":
            return _database(space, path)
    message = (
        "This is not a folder, a workbook or a DuckDB file. Give the folder that holds the plant's tables, "
        "or for a benchmark file add --format jobshop or --format flexible."
    )
    raise InputError(Problem(message, str(path)))


def _mapping(space: Workspace, frames: Mapping[str, Any]) -> Contents:
    contents = Contents(None, '"{}"')
    for name, data in frames.items():
        if (table := TABLES.get(key(str(name)))) is None:
            contents.unused.append((f"The table {shown(name)}", str(name)))
        elif data is not None and getattr(data, "shape", None) != (0, 0):
            contents.add(table, shown(name), _regardless(partial(relations.frame, space, table, data)))
    return contents


def _benchmark(space: Workspace, path: Path, format: str) -> Contents:
    from loaders import shop_text

    if format not in shop_text.FORMATS:
        raise InputError(f"The format {shown(format)} is unknown. Use jobshop or flexible.")
    if path.is_dir():
        raise InputError(Problem(f"This is a folder, but the format {format} is for one text file.", str(path)))
    contents = Contents(path.name, path.name)
    for source in shop_text.read(space, path, format):
        contents.add(source.table, path.name, partial(lambda source, _: source, source))
    return contents


def _folder(space: Workspace, folder: Path, head: int | None) -> Contents:
    contents = Contents(str(folder), "{}.csv", _toml_in(folder))
    paths = [path for path in sorted(folder.iterdir()) if _is_visible(path) and not _is_toml(path)]
    texts: list[Path] = []
    for path in paths:
        stem, ending = _split(path.name)
        table = TABLES.get(key(stem))
        if table and path.is_dir() and (parts := _parts(path)):
            nested = any(part.parent != path for part in parts)
            read = partial(relations.parquet, space, table, f"{path.name}/", parts, head, nested)
            contents.add(table, f"{path.name}/", _regardless(read))
        elif table and ending in _PARQUET:
            read = partial(relations.parquet, space, table, path.name, [path], head, False)
            contents.add(table, path.name, _regardless(read))
        elif table and ending.removesuffix(".gz") in _TEXT:
            texts.append(path)
            contents.add(table, path.name, partial(delimited.read, space, table, path, neighbours=texts))
        elif table and ending in _WORKBOOKS:
            contents.add(table, path.name, partial(_only_sheet, space, table, path))
        elif ending not in (".duckdb", ".wal", ".md") and (table or not path.is_dir() or _parts(path)):
            contents.unused.append((path.name, stem))
    books = [path for path in paths if path.suffix.lower() in _WORKBOOKS]
    if not contents.tables and len(books) == 1:
        others = [each for each in contents.unused if each[0] != books[0].name]
        contents = _workbook(space, books[0])
        contents.unused += others
    return contents


def _workbook(space: Workspace, path: Path) -> Contents:
    from loaders.workbook import Workbook

    book = Workbook(space, path)
    contents = Contents(path.name, "sheet {}")
    for sheet in book.sheets:
        if table := TABLES.get(key(sheet)):
            contents.add(table, f"sheet {shown(sheet)}", partial(book.read, table, sheet))
        elif key(sheet) == "settings":
            contents.settings.append(from_rows(book.place(sheet), book.settings(sheet)))
        else:
            contents.unused.append((book.place(sheet), sheet))
    if beside := _toml_in(path.parent):
        if contents.settings:
            space.warn(
                "two-settings", f"{beside[0].place} overrides {contents.settings[0].place} where both set a value."
            )
        contents.settings += beside
    return contents


def _only_sheet(space: Workspace, table: Table, path: Path, settings: Settings) -> Source | None:
    """A workbook named for one table: the sheet of that name, or else the first."""
    from loaders.workbook import Workbook

    book = Workbook(space, path)
    if not book.sheets:
        return None
    sheet = next((sheet for sheet in book.sheets if key(sheet) == table.name), book.sheets[0])
    space.warnings += [
        Notice("unused-file", f"{book.place(other)} is not used.") for other in book.sheets if other != sheet
    ]
    return book.read(table, sheet, settings)


def _database(space: Workspace, path: Path) -> Contents:
    found = relations.attach(space, path)
    contents = Contents(path.name, "table {}")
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
    if derived and "jobs" in found:
        _refuse_frozen(space, found["jobs"])
    rows = [row for row in stored.items() if row[0] not in ("form", "format_version", "engine_version")]
    if contents.is_plan:  # A plan may record more about itself, but a slip in a setting's name must not pass.
        rows = [row for row in rows if suggestion(row[0], NAMES)]
    contents.settings = [
        from_rows(f"{path.name}, table settings", rows),
        *([] if contents.is_plan else _toml_in(path.parent)),
    ]
    record = PlanRecord.of(stored)
    plans_own = {record.input_name(table.name, table.since): table for table in TABLES.values()}
    for name, relation in found.items():
        table = plans_own.get(name) if contents.is_plan else TABLES.get(key(name))
        if table and table.name not in derived:
            origin = Origin(f"table {name}")
            contents.add(table, origin.name, _regardless(partial(relations.described, space, table, origin, relation)))
        elif not contents.is_plan:
            contents.unused.append((f"{path.name}, table {name}", name))
    return contents


def _refuse_frozen(space: Workspace, jobs: str) -> None:
    """Orders explode to no frozen job, so one that is there is a user's edit, which the next explosion would lose."""
    source = relations.described(space, TABLES["jobs"], Origin("table jobs"), jobs)
    for cell in [each.sql for each in source.fields if each.header == "fixed_start"]:
        if space.read(source, f"select 1 from {{}} as raw where {cell} is not null limit 1".format):
            message = (
                "This plant's jobs are made from its orders at each solve, so they cannot be frozen. "
                "Empty this column, or give jobs, network and products as a plant of their own."
            )
            space.problems.append(Problem(message, "table jobs", None, "fixed_start"))


def _regardless(read: Callable[[], Source]) -> Reader:
    return lambda settings: read()


def _split(name: str) -> tuple[str, str]:
    """The stem and the ending. Windows hides endings, so people double them: jobs.csv.csv."""
    stem, *endings = name.lower().split(".")
    if all(f".{each}" in (*_TEXT, *_PARQUET, *_WORKBOOKS, ".gz", ".snappy", ".zstd") for each in endings[:-1]):
        return stem, "".join(f".{each}" for each in endings[-2 if endings[-1:] == ["gz"] else -1 :])
    return ".".join([stem, *endings[:-1]]), f".{endings[-1]}"


def _parts(folder: Path) -> list[Path]:
    """A folder's Parquet files, with part-2 before part-10."""
    parts = []
    for path in sorted(folder.iterdir(), key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(20), path.name)):
        if path.name.startswith((".", "_")):
            continue
        if "=" in path.name and path.is_dir():
            parts += _parts(path)
        elif path.suffix.lower() in _PARQUET:
            parts.append(path)
    return parts


def _is_visible(path: Path) -> bool:
    return not path.name.startswith((".", "~$", "__")) and path.name.lower() not in ("thumbs.db", "desktop.ini")


def _is_toml(path: Path) -> bool:
    return path.name.lower().replace(" ", "") in ("plant.toml", "plant.toml.txt")


def _toml_in(folder: Path) -> list[Given]:
    paths = sorted(filter(_is_toml, folder.iterdir()))
    if len(paths) > 1:
        raise InputError(f"{paths[0].name} and {paths[1].name} both hold settings. Keep one.")
    return [read_toml(path) for path in paths]
