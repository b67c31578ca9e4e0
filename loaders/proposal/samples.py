"""A look at the values in a file, from which `engine init` makes its guesses."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from loaders.base.problems import InputError
from loaders.model.cell_types import tidy_text
from loaders.model.source import Source, Workspace

_MOST_ROWS = 50_000


class Formula(NamedTuple):
    """SQL over some of a file's columns. In `sql`, {0} stands for the first of `headers` and {1} for the second."""

    headers: tuple[str, ...]
    sql: str = "{0}"

    @property
    def is_plain(self) -> bool:
        return self.sql == "{0}"


def values(space: Workspace, source: Source, formulas: Sequence[Formula]) -> list[list[str | None]]:
    """Returns a list for each formula, with the formula's text in each of the file's first rows.

    The lists are empty if the file cannot be read.
    """
    cells = {cell.header.strip(): tidy_text(cell) for cell in reversed(source.fields)}
    lists = ", ".join(f"list({each.sql.format(*map(cells.get, each.headers))})" for each in formulas)
    if formulas:
        with suppress(InputError):
            [row] = space.read(source, lambda rows: f"select {lists} from (from {rows} limit {_MOST_ROWS}) as raw")
            return [column or [] for column in row]
    return [[] for _ in formulas]
