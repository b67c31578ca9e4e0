"""What a plant holds, and which entry is which table: by `[tables]`, by our own names, or by the usual names."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from loaders import systems
from loaders.base.names import closest, key, keys, shown, suggestion
from loaders.base.notices import Notice
from loaders.base.problems import InputError, Problem
from loaders.model.entry import Entry
from loaders.model.settings import TableQuery
from loaders.model.source import Workspace
from loaders.naming.matching import match
from loaders.schema import TABLES, Form, Table
from loaders.settings import Given, Settings

REQUIRED: dict[Form, tuple[str, ...]] = {"jobs": ("elements", "jobs", "products"), "orders": ("elements", "orders")}
_MOST_NAMES = 20
_SLIP_LIKENESS = 0.7  # A name that is at least this much like a table's name, from 0 to 1, may be a slip.


class Choice(NamedTuple):
    """An entry that was chosen for a table, and the reason for the choice."""

    entry: Entry
    by: Literal["query", "settings", "our name", "sure name", "loose name"]

    @property
    def is_guess(self) -> bool:
        return self.by in ("sure name", "loose name")


@dataclass
class Contents:
    """The settings and the entries of a plant, and the entries that were chosen for each table."""

    name: str | None
    pattern: str  # The name that a table would have in this plant, with {} for the table's own name.
    settings: list[Given] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    is_plan: bool = False
    head: int | None = None
    tables: dict[str, list[Choice]] = field(default_factory=dict)
    # The required tables bear our names. Such a plant is whole without any file that we only guess at.
    is_native: bool = True
    declined: set[str] = field(default_factory=set)  # The tables that the settings leave out.
    folder: Path | None = None  # Where the plant's plant.toml is, or would be.
    queries: dict[str, Entry] = field(default_factory=dict)  # The entry of each table that has a query.
    queried: set[str] = field(default_factory=set)  # The names of the entries that the queries read.

    @property
    def unchosen(self) -> list[Entry]:
        """Returns the entries that are chosen for no table. An entry that a query reads may still be chosen."""
        chosen = {choice.entry for choices in self.tables.values() for choice in choices}
        return [entry for entry in self.entries if entry not in chosen]

    @property
    def unused(self) -> list[Entry]:
        """Returns the entries that are chosen for no table, and that no query reads."""
        return [entry for entry in self.unchosen if entry.name not in self.queried]

    @staticmethod
    def is_required(table: str) -> bool:
        return any(table in tables for tables in REQUIRED.values())

    def label(self, table: str) -> str:
        """Returns the name that a table would have in this plant, such as `stock.csv` or `sheet stock`."""
        return f"table {table}" if self.name is None else self.pattern.format(table)

    def add_queries(self, space: Workspace, queries: Sequence[TableQuery]) -> None:
        """Fills `queries` and `queried`. Raises InputError if a query is no select, or names what is not there."""
        if not queries:
            return
        from loaders.selects.running import PlantQueries  # sqlglot is slow to import.

        plant_queries = PlantQueries(space, self.entries, self.folder)
        problems = []
        for query in queries:
            try:
                self.queries[query.table] = plant_queries.entry(query)
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(problems)
        self.queried |= plant_queries.files_read

    def choose(self, settings: Settings) -> None:
        """Fills `tables`. Raises InputError if the settings name what is not there."""
        self.tables = {table: [Choice(entry, "query")] for table, entry in self.queries.items()}
        self.declined = {table for table, address in settings.tables if not address}
        for table, address in settings.tables:
            if table in self.queries:
                raise InputError(f"{table} is given under [tables] and by [queries.{table}]. Remove the first of them.")
            if address:
                self.tables[table] = [Choice(self._find(table, address), "settings")]
        settled = {*self.tables, *self.declined}
        forms = {TABLES[table].form for table in self.queries} - {None}
        for entry in self.unchosen:
            name = table_named(entry.stem)
            if name and entry.name in self.queried and forms and TABLES[name].form not in (None, *forms):
                continue  # A file `jobs` that a query makes into orders does not give the plant a second form.
            if name and entry.read and name not in settled:
                self.tables.setdefault(name, []).append(Choice(entry, "our name"))
        if not self.is_plan:
            self._release_item_list(settings)
            if any(entry.read for entry in self.unchosen):
                self._guess()

    def _release_item_list(self, settings: Settings) -> None:
        """Takes back the choice of a file `products` that has no job_id, in a plant that has no table `jobs`.

        Beside orders, such a file is a list of items, and not our table `products`.
        """
        choices = self.tables.get("products", [])
        if "jobs" not in self.tables and len(choices) == 1 and choices[0].by == "our name":
            with suppress(InputError):
                entry = choices[0].entry
                source = entry.read(TABLES["products"], settings) if entry.read else None
                headers = [cell.header for cell in source.fields] if source else []
                if source and "job_id" not in match(source.table, settings, headers).places:
                    del self.tables["products"]
                    self.is_native = False

    def _guess(self) -> None:
        """Chooses an entry for each wanted table, if exactly one entry has a usual name of that table.

        Loose names count only if the required tables do not have our own names.
        """
        named = {table for table, choices in self.tables.items() if choices[0].by in ("our name", "query")}
        self.is_native &= any(named >= set(tables) for tables in REQUIRED.values())
        if not self.is_native:
            self._open_workbooks()
        reasons = ["sure name"] if self.is_native else ["sure name", "loose name"]
        for by in reasons:
            for table in self.wanted():
                found = [entry for entry in self.unchosen if entry.read and _called(table, entry.stem) == by]
                if len(found) == 1 and table in self.wanted():
                    self.tables[table.name] = [Choice(found[0], "sure name" if by == "sure name" else "loose name")]

    def wanted(self) -> list[Table]:
        """Returns the tables of the plant's form that are still to be found.

        The tables of the order form come first, because exports have that form.
        """
        forms = {TABLES[name].form for name in self.tables if TABLES[name].since == 1} - {None}
        free = [table for table in TABLES.values() if table.name not in {*self.tables, *self.declined}]
        fitting = [table for table in free if not forms or table.form in (None, *forms)]
        return sorted(fitting, key=lambda table: table.form != "orders")

    def _open_workbooks(self) -> None:
        """Replaces each unchosen workbook by its sheets, if it has several and is not named for a table."""
        for entry in self.unchosen:
            if any(_called(table, entry.stem) for table in TABLES.values()):
                continue
            with suppress(InputError, OSError):  # The workbook is then reported as a file that is not used.
                sheets = entry.sheets() if entry.sheets else []
                if len(sheets) > 1:
                    place = self.entries.index(entry)
                    self.entries[place : place + 1] = sheets

    def _find(self, table: str, address: str) -> Entry:
        """Returns the entry that `[tables]` names with `address`. Raises InputError unless exactly one entry fits."""
        for open_workbooks in (False, True):
            if open_workbooks:
                self._open_workbooks()
            readable = [entry for entry in self.entries if entry.read]
            found = [entry for entry in readable if entry.address == address]
            found = found or [entry for entry in readable if key(address) in (key(entry.address), key(entry.stem))]
            found = found or self._sheet(address)
            if len(found) == 1:
                return found[0]
        addresses = [entry.address for entry in found or readable]
        cause = "fits more than one" if found else "is not there"
        hint = "" if found else suggestion(address, addresses)
        message = f"[tables] gives {shown(address)} for {table}, which {cause}.{hint or _listed(addresses)}"
        raise InputError(Problem(message, self.name))

    def _sheet(self, address: str) -> list[Entry]:
        """Returns the sheets that fit an address such as `book.xlsx/Sheet`.

        The workbook must be the plant itself, or be named for a table. `_open_workbooks` opens the other workbooks.
        """
        book, _, sheet = address.rpartition("/")
        if book and book == self.name:
            return [entry for entry in self.entries if entry.read and key(entry.address) == key(sheet)]
        books = [entry for entry in self.entries if book and key(book) in (key(entry.address), key(entry.stem))]
        if books and books[0].sheets and any(_called(table, books[0].stem) for table in TABLES.values()):
            return [entry for entry in books[0].sheets() if key(entry.stem) == key(sheet)]
        return []

    def lookalike(self, table: str) -> str | None:
        """Returns the name of an unused file or sheet that may have been meant as this table, or None."""
        if table in self.tables and self.tables[table][0].is_guess:  # The guessed entry did not fit the table.
            return self.tables[table][0].entry.name
        return next((entry.name for entry in self.unused[:_MOST_NAMES] if self.meant(entry) == table), None)

    def meant(self, entry: Entry) -> str | None:
        """Returns the wanted table that an unused entry's name suggests, or None."""
        wanted = self.wanted()
        called = next((table.name for table in wanted if _called(table, entry.stem)), None)
        return called or closest(entry.stem, [table.name for table in wanted], cutoff=_SLIP_LIKENESS)

    def missing(self, table: str) -> str:
        """Returns the sentence that tells the user how to supply a required table."""
        near = next((entry for entry in self.unused if self.meant(entry) == table), None)
        if near:
            return f"Add {self.label(table)}, or rename {near.name} if that is it, or {_table_line(table, near)}."
        there = _listed([entry.address for entry in self.unused if entry.read])
        columns = ", ".join(column.name for column in TABLES[table].columns if column.required)
        other = f", or name yours under [tables] in plant.toml.{there}" if there else "."
        return f"Add {self.label(table)}, with a header of {columns}{other}"

    def unused_warnings(self) -> list[str]:
        warnings: list[str] = []
        unused = [entry for entry in self.unused if table_named(entry.stem) not in self.declined]
        for entry in unused[:_MOST_NAMES]:
            remedy = ""
            if guess := self.meant(entry):
                line = f" Or {_table_line(guess, entry)}." if entry.read else ""
                remedy = f" If it holds the table {guess}, name it {self.pattern.format(guess)}.{line}"
            warnings.append(Notice(f"unused-file:{entry.stem}", f"{entry.name} is not used.{remedy}"))
        if len(unused) > _MOST_NAMES:
            warnings.append(Notice("unused-file", f"{len(unused) - _MOST_NAMES:,} more files or tables are not used."))
        return warnings


def table_named(stem: str) -> str | None:
    """Returns our table that has this name, in any case and spacing, or None."""
    name = key(stem)
    return next((table for table in TABLES if table.replace("_", "") == name), None)


def _called(table: Table, stem: str) -> str | None:
    """Returns how surely `stem` is a name of the table: "sure name", "loose name", "doubtful name" or None.

    A name with further words, like `stock export 2027-01`, is at best a loose name.
    """
    model = re.search(r"\(\w+(\.\w+)+\)", stem)  # Odoo adds its model: (sale.order)
    whole = key(stem.replace(model[0], "") if model else stem).removesuffix("s")
    bare = re.sub(r"^\d+|(export|list|data|master|table|report|\d)+$", "", whole).removesuffix("s")
    sure = _singular_keys(f"{table.name}, {table.names.sure}")
    loose = _singular_keys(table.names.loose)
    doubtful = _singular_keys(table.names.doubtful)
    if whole in sure:
        return "sure name"
    if {whole, bare} & (sure | loose) or key(model[0] if model else stem) in keys(systems.file_names(table.name)):
        return "loose name"
    return "doubtful name" if {whole, bare} & doubtful else None


def _singular_keys(names: str) -> set[str]:
    return {name.removesuffix("s") for name in keys(names)}


def _table_line(table: str, entry: Entry) -> str:
    return f"put {table} = {shown(entry.address)} under [tables] in plant.toml"


def _listed(addresses: list[str]) -> str:
    """Returns a sentence that lists the addresses, or "" if there are none."""
    more = f" and {len(addresses) - _MOST_NAMES:,} more" if len(addresses) > _MOST_NAMES else ""
    return f" The plant has {', '.join(map(shown, addresses[:_MOST_NAMES]))}{more}." if addresses else ""
