"""Where a table came from, with the file name, row numbers and headers that the user sees."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Origin:
    name: str
    parquet: list[Path] = field(default_factory=list)
    nested: bool = False  # The Parquet files lie in subfolders, whose names may hold columns: `element_id=Lathe`.
    headers: dict[str, str] = field(default_factory=dict)
    filled: set[str] = field(default_factory=set)  # Our columns that may hold a value. All others are null.
    # A column of the user's own may have the name of a newer column of ours, which is then empty. For each such name,
    # this gives the other name under which the user's column is loaded.
    kept_as: dict[str, str] = field(default_factory=dict)
    own: tuple[str, ...] = ()  # The names of the user's own columns, which are kept beside ours.
    # The user's number for each row that is not blank, or a function that takes the count of rows and finds them.
    numbers: Sequence[int] | Callable[[int], Sequence[int]] | None = field(default=None, repr=False)
    # The positions of the blank rows that were left out, ascending. They serve rows that have no `numbers`.
    blank_rows: Sequence[int] = field(default=(), repr=False)
    # The positions of the further rows that were left out, such as totals. Each removal of rows adds one list.
    skipped: list[Sequence[int]] = field(default_factory=list, repr=False)
    row_count: int = 0
    is_head: bool = False  # Perhaps only the first rows of the table are loaded.
    is_slice: bool = False  # Only some rows are loaded, by the rules that the table's first rows have settled.
    rows_before: int = 0  # For a slice, the number of rows of the table that come before the slice.
    lookalike: str | None = None  # For a table that is not given, an unused file or sheet with nearly the table's name.

    def row(self, rowid: int) -> int:
        """Returns the number under which an editor or spreadsheet shows a loaded row. `rowid` counts from 0."""
        if callable(self.numbers):
            self.numbers = self.numbers(self.row_count + sum(map(len, self.skipped)))
        for skipped in reversed(self.skipped):
            rowid = _before_skipping(rowid, skipped)
        if self.numbers is not None and rowid < len(self.numbers):
            return self.numbers[rowid]
        return self.rows_before + _before_skipping(rowid, self.blank_rows) + 1

    def header(self, column: str) -> str:
        """Returns the user's own header for one of our columns."""
        return self.headers.get(column, column)


def _before_skipping(position: int, skipped: Sequence[int]) -> int:
    """Returns the position that a row had before the rows at the positions `skipped` were left out."""
    for each in skipped:
        if each > position:
            break
        position += 1
    return position
