"""The terms in which an ERP system's exports are described. A list of names is a text with commas between them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from loaders.schema import Names


class Label(NamedTuple):
    """The headers under which a system exports one field. If a file has several, the first in `headers` counts."""

    headers: str
    of_head: bool = False  # The field belongs to the whole document, and is written only on its first line.
    is_exact: bool = False  # Spaces and punctuation count, because they change the meaning of the header.


@dataclass(frozen=True)
class Meaning:
    """A field that is one of our columns."""

    column: str
    label: Label
    unit: str = ""  # The unit of the field's bare numbers, written as in [units.TABLE].
    spelling: str = ""  # The name of the query in sql/systems that rewrites a cell in a form that we read.
    # Cells in lower case, each with the text that it stands for. None stands for an empty cell.
    words: Mapping[str, str | None] = field(default_factory=dict)


class LeftOut(NamedTuple):
    """Rows that the system itself does not plan."""

    label: Label
    pattern: str  # A row is left out if its whole cell, in lower case, matches this pattern.


@dataclass(frozen=True)
class Export:
    """What a system writes for one of our tables."""

    table: str
    files: str = ""  # The names that the system gives to the exported files.
    # Lists of headers. A file that has all the headers of one list, spelt as they are here, is from the system.
    signs: tuple[str, ...] = ()
    in_own_files: bool = False  # The signs count even in a file whose required columns have our own names.
    lines: str = ""  # The names of the group of lines, such as `Order Lines` in the header `Order Lines/Quantity`.
    meanings: tuple[Meaning, ...] = ()
    not_read: str = ""  # Headers that look like a column of ours, but mean something else, or nothing certain.
    left_out: tuple[LeftOut, ...] = ()
    # Where an item has several bills or routings, only one is used: the default one, or else the first.
    version: Label | None = None
    is_default: Label | None = None
    # What the system means by several rows of a routing that have one step number.
    same_step: Literal["alternatives", "in row order", "side by side"] = "alternatives"
    is_for_lot: Label | None = None  # If this field says yes, the row's time is for the whole lot.


@dataclass(frozen=True)
class System:
    name: str
    exports: tuple[Export, ...]
    line_header: str = ""  # A pattern for the header of a line's field, with the groups `group` and `field`.
    codes: Mapping[str, Names] = field(default_factory=dict)  # The headers that mean each of our columns in any file.
    implied_units: Mapping[str, str] = field(default_factory=dict)  # The headers that have each unit in any file.

    def export_of(self, table: str) -> Export | None:
        return next((export for export in self.exports if export.table == table), None)


NO = "0|0[.,]0+|no|false"  # A pattern for a box that is not ticked.
