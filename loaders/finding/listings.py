"""Looking for an unknown id in the files and columns that the plan does not use, to name them in the error."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import duckdb

from loaders.base.names import shown
from loaders.base.problems import InputError
from loaders.base.sql_text import literal
from loaders.finding.contents import Contents
from loaders.model.cell_types import tidy_text
from loaders.model.entry import Entry
from loaders.model.settings import Settings
from loaders.model.source import Workspace
from loaders.schema import TABLES, AnyTable

_MOST_FILES = 20


@dataclass
class Listings:
    """Searches a plant's files for an unknown id. The plant is opened again only when `advice` is called."""

    discover: Callable[[Workspace], Contents]
    settings: Settings
    unused: set[str]  # The names of the entries that are read as no table.
    chosen: dict[str, str]  # For each table that has rows, the name of its entry.

    def advice(self, table: str, unknown_id: str) -> str | None:
        """Returns a sentence on where the plant has an id that `table` should list and does not, or None."""
        with suppress(InputError, OSError), duckdb.connect() as con, Workspace(con) as space:
            entries = self.discover(space).entries
            own = [entry for entry in entries if entry.name == self.chosen.get(table)]
            unused = [entry for entry in entries if entry.name in self.unused]
            for entry in islice(own + unused, _MOST_FILES):
                if header := self._header_over(space, entry, unknown_id):
                    return self._sentence(table, entry, header, unknown_id)
        return None

    def _header_over(self, space: Workspace, entry: Entry, value: str) -> str | None:
        """Returns the header of a column in which the entry has this value, or None."""
        with suppress(InputError):
            source = entry.read(AnyTable(), self.settings) if entry.read else None
            if source:
                tests = (
                    f"when {tidy_text(cell)} = {literal(value)} then {literal(cell.header)}" for cell in source.fields
                )
                header = f"case {' '.join(tests)} end"
                rows = space.read(
                    source, lambda rows: f"select {header} as it from {rows} as raw where it <> '' limit 1"
                )
                return rows[0][0].strip() if rows else None
        return None

    def _sentence(self, table: str, entry: Entry, header: str, unknown_id: str) -> str:
        column = TABLES[table].columns[0].name
        found = f"{entry.name} has {shown(unknown_id)} in its column {shown(header)}"
        name_column = f"{column} = {shown(header)} under [columns.{table}]"
        if entry.name == self.chosen.get(table):
            return f"{found}. If that column holds the ids, put {name_column} in plant.toml."
        if table in self.chosen:
            return (
                f"{found}, but is not used. Add its rows to {self.chosen[table]}, or read both with [queries.{table}]."
            )
        return (
            f"{found}, but is not used. If it lists your {table}, put {table} = {shown(entry.address)} under [tables] "
            f"in plant.toml, and {name_column}; `engine init` does."
        )
