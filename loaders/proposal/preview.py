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


@dataclass
class ColumnPreview:
    header: str
    name: str | None = None  # our column, or None if the plan does not use it
    basis: Basis = "given"
    reading: str = ""  # with its unit
    lacks_unit: bool = False
    might_be: list[str] = field(default_factory=list)
    guessed_unit: str | None = None  # in place of the time_unit that loading would take


@dataclass
class TablePreview:
    table: Table
    entry: Entry
    basis: Basis
    columns: list[ColumnPreview] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    query: MendingQuery | None = None  # Then `columns` are those of its result.
    system: str | None = None  # that its headers were recognised to come from


@dataclass
class Preview:
    settings: Settings
    given: set[str]  # the names of the settings that the plant has already
    toml: Path  # where its plant.toml is, or would be
    tables: list[TablePreview]
    unused: list[str]
    system: str | None = None  # the one that the tables come from
    is_system_safe: bool = False  # Naming that system changes the reading of no other table.

    def guess_unit(self, table: str, name: str, unit: str) -> None:
        for column in (each for shown in self.tables if shown.table.name == table for each in shown.columns):
            if column.name == name and column.lacks_unit:
                column.guessed_unit = unit
                column.reading = f"{name}, in {unit}"


def preview(con: duckdb.DuckDBPyConnection, path: Path) -> Preview:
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
    if len(systems := {each.system for each in tables} - {None}) == 1:
        found.system = systems.pop()
        found.is_system_safe = not any(_would_change(each, found.system) for each in tables if not each.system)
    return found


def _tables(space: Workspace, contents: Contents, settings: Settings) -> list[TablePreview]:
    guessed = _guess_tables(contents, settings)
    sources = {name: _read(choices[0].entry, TABLES[name], settings) for name, choices in contents.tables.items()}
    ids = IdColumns(space, {name: source for name, source in sources.items() if source}, settings)
    for place in (ELEMENTS, ITEMS):
        if TABLES[place.table] in contents.wanted() and (entry := ids.find_listing(place, contents.unused)):
            contents.tables[place.table] = [Choice(entry, "settings")]
            guessed.add(place.table)
    tables = []
    for name in filter(contents.tables.__contains__, TABLES):
        choice = contents.tables[name][0]
        basis: Basis = "guess" if name in guessed else "usual name" if choice.is_guess else "given"
        shown = TablePreview(TABLES[name], choice.entry, basis)
        formulas = {place.column: formula for place, formula in ids.chosen.items() if place.table == name}
        guesses = {column: formula.headers[0] for column, formula in formulas.items() if formula.is_plain}
        guessing = _with_headers(settings, name, guesses)
        source = _read(choice.entry, shown.table, guessing) if guesses else sources[name]
        if source and choice.by != "query" and (needed := mends(space, source, _match(source, guessing), formulas)):
            source = _mended(space, contents, shown, needed, guessing) or source
        if source:
            _describe(shown, source, guesses, guessing)
        may_be_own = choice.by == "loose name" or (shown.table.since > 1 and choice.by != "query")
        is_unfit = shown.missing and may_be_own and not contents.is_required(name)
        if not is_unfit and (source or not choice.is_guess):
            tables.append(shown)
    return tables


def _mended(
    space: Workspace, contents: Contents, shown: TablePreview, needed: list[Mend], settings: Settings
) -> Source | None:
    """Gives the table a query, and returns its result. A query that does not run is not proposed."""
    from loaders.selects.running import PlantQueries

    name = shown.table.name
    entry = shown.entry
    if any(mend.column in settings.headers(name) for mend in needed):
        return None
    is_plain = sum(key(each.stem) == key(entry.stem) for each in contents.entries) == 1 and "/" not in entry.address
    query = mending_query(entry.stem if is_plain else entry.address, needed)
    with suppress(InputError):
        result = PlantQueries(space, contents.entries, contents.folder).entry(TableQuery(name, query.sql))
        if source := _read(result, shown.table, settings):
            shown.query = query
            return source
    return None


def _with_headers(settings: Settings, table: str, headers: dict[str, str]) -> Settings:
    return replace(settings, columns=(*settings.columns, *((table, *each) for each in headers.items())))


def _would_change(table: TablePreview, system: str | None) -> bool:
    recognised = recognise(table.table.name, [column.header for column in table.columns], system)
    return recognised is not None and recognised.has_effect


def _guess_tables(contents: Contents, settings: Settings) -> set[str]:
    """Gives the tables still wanted to the unused files that fit: first by their names, then by their headers."""
    guessed = _split_bills(contents, settings)
    for by_name in (True, False):
        for entry in contents.unused[:50]:
            if by_name:
                wanted = [TABLES[name] for name in [contents.meant(entry)] if name]
            else:
                wanted = [each for each in contents.wanted() if _required(each) >= _TELLING_COLUMNS]
            fitting = [table for table in wanted if _fits(entry, table, settings, by_name)]
            if fitting:
                best = max(fitting, key=_required)
                contents.tables[best.name] = [Choice(entry, "settings")]
                guessed.add(best.name)
    return guessed | _split_bills(contents, settings)


def _split_bills(contents: Contents, settings: Settings) -> set[str]:
    """An export of bills is bom for its components and routings for its operations. Returns the tables to name."""
    gained = set()
    for name, other in (("bom", "routings"), ("routings", "bom")):
        if name in contents.tables and TABLES[other] in contents.wanted():
            choice = contents.tables[name][0]
            if choice.by == "query" or (source := _read(choice.entry, TABLES[name], settings)) is None:
                continue
            halves = tables_with_lines([cell.header for cell in source.fields])
            if other in halves:
                contents.tables[other] = [Choice(choice.entry, "settings")]
                gained |= {other, name} if name in halves else {other}
                if name not in halves and choice.by != "settings":
                    del contents.tables[name]
    return gained


def _required(table: Table) -> int:
    return sum(column.required for column in table.columns)


def _fits(entry: Entry, table: Table, settings: Settings, with_guesses: bool) -> bool:
    if (source := _read(entry, table, settings)) is None:
        return False
    found = _match(source, settings)
    if not with_guesses:
        return not found.missing
    # A table that the plant needs may lack a column, which is then what the user is told.
    return len(found.missing) - len(_guess_columns(source, found)) <= (
        Contents.is_required(table.name) and _required(table) > 1
    )


def _read(entry: Entry, table: Table, settings: Settings) -> Source | None:
    with suppress(InputError):  # Loading says what is wrong with it.
        return entry.read(table, settings) if entry.read else None
    return None


def _match(source: Source, settings: Settings) -> Match:
    return match(source.table, settings, [cell.header for cell in source.fields])


def _guess_columns(source: Source, found: Match) -> dict[str, str]:
    """The likeliest header for each required column that has none."""
    guesses: dict[str, str] = {}
    unused = {index: cell.header for index, cell in enumerate(source.fields) if index not in found.places.values()}
    for column in found.missing:
        if free := [each for each in candidates(found, column, None, unused) if each not in guesses.values()]:
            guesses[column.name] = free[0]
    return guesses


def _describe(shown: TablePreview, source: Source, by_values: dict[str, str], settings: Settings) -> None:
    """Fills in the table's columns. `by_values` has the id columns that were chosen by their values."""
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
            each.basis = "guess" if each.name in guesses else "usual name" if each.name in found.guessed else "given"
            each.lacks_unit = each.name in spans and bool(layout.known) and not (cell.unit or cell.units_in)
            each.reading = readings.reading(each.name, cell) + f", in {settings.time_unit}" * each.lacks_unit
            if each.name in (LEVEL, OUTLINE):
                each.reading = "the level in an indented list"
        elif cell.header in units:
            each.reading = f"the unit of {units[cell.header]}"
        elif index in found.system_places:
            each.reading = f"which rows count and how, as in {shown.system}"
        each.might_be = layout.unused.get(each.header, [])
        if each.header:
            shown.columns.append(each)
