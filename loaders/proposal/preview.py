"""How a plant's files and columns would be read, with a best guess wherever loading would ask."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import duckdb

from loaders.base.names import key
from loaders.base.problems import InputError, Problem
from loaders.finding.contents import Choice, Contents
from loaders.finding.discovery import discover, toml_paths
from loaders.model.entry import Entry
from loaders.model.settings import TableQuery
from loaders.model.source import Source, Workspace, unreadable
from loaders.naming.headers import Layout, arrange, candidates
from loaders.naming.matching import Match, match
from loaders.naming.recognition import recognise, tables_with_lines
from loaders.proposal.id_columns import ELEMENTS, ITEMS, IdColumns
from loaders.proposal.mends import Mend, MendingQuery, mending_query, mends
from loaders.schema import LEVEL, OUTLINE, TABLES, Table, Type
from loaders.settings import Settings, combine
from loaders.warnings import readings

# Why something is read as it is. A guess is one that loading would not make by itself.
Basis = Literal["given", "usual name", "guess"]
_TELLING_COLUMNS = 3  # A table with this many required columns can be told by its headers alone.
_MOST_FILES = 50  # Only this many unused files are tried as tables.


@dataclass
class ColumnPreview:
    header: str
    name: str | None = None  # Our column, or None if the plan does not use the header.
    basis: Basis = "given"
    reading: str = ""  # Words for the user on how the column is read, with its unit.
    lacks_unit: bool = False
    might_be: list[str] = field(default_factory=list)
    guessed_unit: str | None = None  # The unit to propose, in place of the time_unit that loading would take.


@dataclass
class TablePreview:
    table: Table
    entry: Entry
    basis: Basis
    columns: list[ColumnPreview] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    query: MendingQuery | None = None  # If there is a query, `columns` describes the query's result.
    system: str | None = None  # The ERP system that the headers were recognised to come from.


@dataclass
class Preview:
    settings: Settings
    given: set[str]  # The names of the settings that the plant has already.
    toml: Path  # Where the plant's plant.toml is, or would be.
    tables: list[TablePreview]
    unused: list[str]
    system: str | None = None  # The ERP system of the recognised tables, if they all come from one system.
    is_system_safe: bool = False  # Naming that system changes the reading of no other table.

    def guess_unit(self, table: str, name: str, unit: str) -> None:
        """Proposes a unit for the table's column `name`, if the column has no unit of its own."""
        for column in (each for shown in self.tables if shown.table.name == table for each in shown.columns):
            if column.name == name and column.lacks_unit:
                column.guessed_unit = unit
                column.reading = f"{name}, in {unit}"


def preview(con: duckdb.DuckDBPyConnection, path: Path) -> Preview:
    """Returns how the plant at `path` would be read. Raises InputError for a plan, or for faulty settings."""
    with Workspace(con) as space:
        try:
            contents = discover(space, path, None, None)
            if contents.is_plan:
                raise InputError(Problem("This is a plan, which holds its own settings. Give a plant.", str(path)))
            settings, _ = combine(con, contents.settings)
            contents.add_queries(space, settings.queries)
            contents.choose(settings)
            tables = _tables(space, contents, settings)
            folder = path if path.is_dir() else path.parent
            toml = next(iter(toml_paths(folder)), folder / "plant.toml")
        except OSError as error:
            raise unreadable(str(error.filename or path), error) from None
    used = {each.entry.name for each in tables} | contents.queried
    given = {str(name) for layer in contents.settings for name in layer.values}
    found = Preview(settings, given, toml, tables, [entry.name for entry in contents.entries if entry.name not in used])
    systems = {each.system for each in tables} - {None}
    if len(systems) == 1:
        found.system = systems.pop()
        found.is_system_safe = not any(_would_change(each, found.system) for each in tables if not each.system)
    return found


def _tables(space: Workspace, contents: Contents, settings: Settings) -> list[TablePreview]:
    """Returns a preview of each table that the plant has or is guessed to have. Guesses are added to `contents`."""
    guessed = _guess_tables(contents, settings)
    sources = {name: _read(choices[0].entry, TABLES[name], settings) for name, choices in contents.tables.items()}
    ids = IdColumns(space, {name: source for name, source in sources.items() if source}, settings)
    for place in (ELEMENTS, ITEMS):
        if TABLES[place.table] not in contents.wanted():
            continue
        if entry := ids.find_listing(place, contents.unused):
            contents.tables[place.table] = [Choice(entry, "settings")]
            guessed.add(place.table)
    tables = []
    for name in TABLES:
        if name not in contents.tables:
            continue
        choice = contents.tables[name][0]
        basis = _basis(is_guess=name in guessed, has_usual_name=choice.is_guess)
        shown = TablePreview(TABLES[name], choice.entry, basis)
        formulas = {place.column: formula for place, formula in ids.chosen.items() if place.table == name}
        guesses = {column: formula.headers[0] for column, formula in formulas.items() if formula.is_plain}
        guessing = _with_headers(settings, name, guesses)
        source = _read(choice.entry, shown.table, guessing) if guesses else sources[name]
        if source and choice.by != "query":
            needed = mends(space, source, _match(source, guessing), formulas)
            if needed:
                source = _mended(space, contents, shown, needed, guessing) or source
        if source:
            _describe(shown, source, guesses, guessing)
        may_be_own = choice.by == "loose name" or (shown.table.since > 1 and choice.by != "query")
        is_unfit = shown.missing and may_be_own and not contents.is_required(name)
        if not is_unfit and (source or not choice.is_guess):
            tables.append(shown)
    return tables


def _basis(*, is_guess: bool, has_usual_name: bool) -> Basis:
    if is_guess:
        return "guess"
    return "usual name" if has_usual_name else "given"


def _mended(
    space: Workspace, contents: Contents, shown: TablePreview, needed: list[Mend], settings: Settings
) -> Source | None:
    """Gives the table `shown` a query that makes the needed mends, and returns the query's result.

    Returns None, and proposes no query, if the query does not run or the settings already name a mended column.
    """
    from loaders.selects.running import PlantQueries

    name = shown.table.name
    entry = shown.entry
    if any(mend.column in settings.headers(name) for mend in needed):
        return None
    with_this_stem = [each for each in contents.entries if key(each.stem) == key(entry.stem)]
    is_plain = len(with_this_stem) == 1 and "/" not in entry.address
    query = mending_query(entry.stem if is_plain else entry.address, needed)
    with suppress(InputError):
        result = PlantQueries(space, contents.entries, contents.folder).entry(TableQuery(name, query.sql))
        if source := _read(result, shown.table, settings):
            shown.query = query
            return source
    return None


def _with_headers(settings: Settings, table: str, headers: dict[str, str]) -> Settings:
    """Returns the settings with further lines of [columns.TABLE]. `headers` has a header for each column."""
    return replace(settings, columns=(*settings.columns, *((table, *each) for each in headers.items())))


def _would_change(table: TablePreview, system: str | None) -> bool:
    """Returns whether naming this system in the settings would change how the table is read."""
    recognised = recognise(table.table.name, [column.header for column in table.columns], system)
    return recognised is not None and recognised.has_effect


def _guess_tables(contents: Contents, settings: Settings) -> set[str]:
    """Chooses unused files for the tables that are still wanted: first by their names, then by their headers.

    Returns the names of the tables that were guessed.
    """
    guessed = _split_bills(contents, settings)
    for by_name in (True, False):
        for entry in contents.unused[:_MOST_FILES]:
            if by_name:
                meant = contents.meant(entry)
                wanted = [TABLES[meant]] if meant else []
            else:
                wanted = [each for each in contents.wanted() if _required(each) >= _TELLING_COLUMNS]
            fitting = [table for table in wanted if _fits(entry, table, settings, by_name)]
            if fitting:
                best = max(fitting, key=_required)
                contents.tables[best.name] = [Choice(entry, "settings")]
                guessed.add(best.name)
    return guessed | _split_bills(contents, settings)


def _split_bills(contents: Contents, settings: Settings) -> set[str]:
    """Chooses one export of bills as `bom` for its components, and as `routings` for its operations.

    Returns the tables that must then be named under [tables].
    """
    gained = set()
    for name, other in (("bom", "routings"), ("routings", "bom")):
        if name in contents.tables and TABLES[other] in contents.wanted():
            choice = contents.tables[name][0]
            if choice.by == "query":
                continue
            source = _read(choice.entry, TABLES[name], settings)
            if source is None:
                continue
            halves = tables_with_lines([cell.header for cell in source.fields])
            if other in halves:
                contents.tables[other] = [Choice(choice.entry, "settings")]
                gained |= {other, name} if name in halves else {other}
                if name not in halves and choice.by != "settings":
                    del contents.tables[name]
    return gained


def _required(table: Table) -> int:
    """Returns the number of the table's required columns."""
    return sum(1 for column in table.columns if column.required)


def _fits(entry: Entry, table: Table, settings: Settings, with_guesses: bool) -> bool:
    """Returns whether the entry has the table's required columns. With `with_guesses`, likely headers count too."""
    source = _read(entry, table, settings)
    if source is None:
        return False
    found = _match(source, settings)
    if not with_guesses:
        return not found.missing
    # A table that the plant needs may lack one column. The user is then told which column is missing.
    most_missing = 1 if Contents.is_required(table.name) and _required(table) > 1 else 0
    return len(found.missing) - len(_guess_columns(source, found)) <= most_missing


def _read(entry: Entry, table: Table, settings: Settings) -> Source | None:
    """Returns the entry as a source for the table, or None if the entry is empty or cannot be read."""
    with suppress(InputError):  # Loading the plant later says what is wrong with the entry.
        return entry.read(table, settings) if entry.read else None
    return None


def _match(source: Source, settings: Settings) -> Match:
    return match(source.table, settings, [cell.header for cell in source.fields])


def _guess_columns(source: Source, found: Match) -> dict[str, str]:
    """Returns the likeliest header for each required column that has no header yet."""
    guesses: dict[str, str] = {}
    unused = {index: cell.header for index, cell in enumerate(source.fields) if index not in found.places.values()}
    for column in found.missing:
        if free := [each for each in candidates(found, column, None, unused) if each not in guesses.values()]:
            guesses[column.name] = free[0]
    return guesses


def _describe(shown: TablePreview, source: Source, by_values: dict[str, str], settings: Settings) -> None:
    """Fills in the columns, the missing columns and the system of the table `shown`.

    `by_values` has the header of each id column that was chosen by its values.
    """
    by_names = _guess_columns(source, _match(source, settings))
    guesses = by_values | by_names
    settings = _with_headers(settings, shown.table.name, by_names)
    found = _match(source, settings)
    shown.missing = [column.name for column in found.missing]
    shown.system = found.recognised.system.name if found.recognised else None
    layout = Layout({}, {})
    with suppress(InputError):
        layout = arrange(source, settings, [])
    ours = {index: column for column, index in found.places.items()}
    spans = {column.name for column in shown.table.columns if column.type is Type.SPAN}
    units = {cell.units_in: column for column, cell in layout.known.items() if cell.units_in}
    for index, cell in enumerate(source.fields):
        each = ColumnPreview(cell.header.strip(), ours.get(index))
        if each.name:
            cell = layout.known.get(each.name, cell)
            each.basis = _basis(is_guess=each.name in guesses, has_usual_name=each.name in found.guessed)
            each.lacks_unit = each.name in spans and bool(layout.known) and not (cell.unit or cell.units_in)
            each.reading = readings.reading(each.name, cell)
            if each.lacks_unit:
                each.reading += f", in {settings.time_unit}"
            if each.name in (LEVEL, OUTLINE):
                each.reading = "the level in an indented list"
        elif cell.header in units:
            each.reading = f"the unit of {units[cell.header]}"
        elif index in found.system_places:
            each.reading = f"which rows count and how, as in {shown.system}"
        each.might_be = layout.unused.get(each.header, [])
        if each.header:
            shown.columns.append(each)
