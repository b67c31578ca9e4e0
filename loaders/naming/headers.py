"""Finding a table's header row, and our columns in it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from loaders.base.names import closest, key, shown, unique_name
from loaders.base.notices import Notice
from loaders.base.problems import InputError, Problem
from loaders.model.cell_types import as_text, unambiguous_text
from loaders.model.settings import Settings
from loaders.model.source import Field, Source
from loaders.naming.exported import as_the_system_means
from loaders.naming.likeness import is_percent, unit_of
from loaders.naming.matching import Match, match
from loaders.naming.recognition import Recognised
from loaders.schema import LEVEL, OUTLINE, AnyTable, Column, Table, Type

ROWS_ABOVE_HEADER = 50
PARENT = Field("parent", "raw.parent")  # What `loaders.cells.shapes` adds to an indented bill of materials.
_OTHER_WAYS = {  # Further advice on how to supply a missing column.
    "parent_id": " An indented list needs a column level in its place.",
    "step": " If the rows are in the order of the work, `engine init` writes a query that numbers them.",
    "due": " If the date and the time are in two columns, `engine init` writes a query that joins them.",
}
_OTHER_DELIMITERS = frozenset(";\t|")  # A cell with one of these is probably a row that was split at the wrong mark.
_UNIT_HEADERS = ("unit", "un", "uom", "einheit")
_UNIT_ENDINGS = ("unit", "uom", "unitofmeasure", "unitofmeascode", "unitofmeasurecode")
# A message lists at most this many headers, guesses or repeated headers.
_MOST_HEADERS = 20
_MOST_GUESSES = 4
_MOST_REPEATS = 3
_SLIP_LIKENESS = 0.78  # A header that is at least this much like a name, from 0 to 1, may be a slip.


@dataclass
class Layout:
    """Which fields of a source are our columns, and which fields are the user's own."""

    known: dict[str, Field]  # The fields that we read, by our column names.
    others: dict[str, Field]  # The user's further columns, by the names under which they are kept.
    tolerant: set[str] = field(default_factory=set)  # Our columns whose header may mean something else to the user.
    guessed: set[str] = field(default_factory=set)  # Our columns that were found by a usual name.
    unused: dict[str, list[str]] = field(default_factory=dict)  # For each unused header, the columns that it might be.
    level: Field | None = None  # The field of levels, in an indented bill of materials.
    is_outline: bool = False  # The levels are sure to be like 1.2.1.
    recognised: Recognised | None = None
    exported: set[str] = field(default_factory=set)  # The guessed columns that were found by their system's label.

    def give_back(self, table: Table, column: str) -> None:
        """Stops reading a field as our `column`, and keeps the field as one of the user's own columns."""
        cell = self.known.pop(column)
        if column not in self.guessed:  # A guessed column is among `others` already.
            self.others[unique_name(cell.header.strip(), _taken(table, self.others))] = cell.as_given or cell


Sources = dict[str, tuple[Source, Layout]]  # The keys are the names of the tables.


class Likeness(NamedTuple):
    """How much a row looks like the header. The greater tuple is the likelier header."""

    is_named: bool = False  # The row has every required column, by the settings or by our own names.
    is_complete: bool = False  # The row has every required column, by any names.
    ours: int = -1  # The number of our columns in the row.
    cells: int = -1  # The number of filled cells in the row.


def likeness(table: Table, settings: Settings, cells: Sequence[str], best: Likeness, is_below: bool = True) -> Likeness:
    """Returns how much the row `cells` looks like the table's header.

    `best` is the best likeness of the rows before. Once a row is complete, only a row of our own names can beat it.
    Usual names alone do not beat a row with more of our columns: "machine" may be a value in the column `kind`. A lone
    cell such as `Name` is complete with none of our columns, as the cell may also be a title above a wider header.
    `is_below` is false while `best` comes from splitting the rows at another delimiter.
    """
    if isinstance(table, AnyTable):
        return _likeness_of_any(table, cells, best, is_below)
    filled = sum(1 for cell in cells if cell.strip())
    may_guess = not best.is_complete or (best.ours == 0 and filled > 1)
    found = match(table, settings, cells, guess=may_guess)
    ours = 0 if found.is_doubtful else len(found.places)
    is_complete = not found.missing
    is_named = is_complete and all(each.name in found.named for each in found.table.columns if each.required)
    is_complete = is_named or (is_complete and ours >= best.ours)
    return Likeness(is_named, is_complete, ours, filled)


def _likeness_of_any(table: AnyTable, cells: Sequence[str], best: Likeness, is_below: bool) -> Likeness:
    """Returns how much the row `cells` looks like the header of a file that may have any columns.

    The header is the row with the most likely names. On a tie, the header is the first row that is not a narrow title:
    a row below the best row must have at least twice as many cells to beat it.
    """
    likely = table.likely_headers.intersection(map(key, cells))
    whole_cells = [cell for cell in cells if cell.strip() and not _OTHER_DELIMITERS.intersection(cell)]
    width = len(whole_cells)
    if not cells[0].strip():  # The header of a grid has an empty corner, which counts as a cell.
        width += 1
    this = Likeness(ours=len(likely), cells=width)
    if is_below and this.ours == best.ours and this.cells < 2 * best.cells:
        return best
    return this


def arrange(source: Source, settings: Settings, warnings: list[str]) -> Layout:
    """Returns which fields are our columns and which are the user's own, and notes the headers in the origin.

    Raises InputError if one of our columns is repeated, or is needed and missing.
    """
    table = source.table
    origin = source.origin
    fields = source.fields
    found = match(table, settings, [cell.header for cell in fields], guess=not source.is_stored)
    own = settings.headers(table.name)
    tolerant = {each.name for each in table.columns if each.since > table.since and each.name not in own}
    problems = _repeats(source, found, tolerant, warnings)
    places = found.places
    unused = {index: cell.header for index, cell in enumerate(fields) if index not in places.values()}
    for column in found.table.columns:
        if column.name not in places and (column.required or own.get(column.name)):
            problems.append(Problem(_missing(source, found, column, own.get(column.name), unused), origin.name))
    if problems:
        raise InputError(problems)
    optional = {column.name for column in table.columns if not column.required}
    layout = Layout({name: fields[index] for name, index in places.items()}, {}, guessed=set(found.guessed))
    layout.recognised = found.recognised
    layout.exported = found.exported
    aliased = {name for name, cell in layout.known.items() if key(cell.header) in source.aliases}
    layout.tolerant = ((tolerant | layout.guessed) & optional & places.keys()) - aliased
    if not source.is_stored:
        for index in _give_units(source, settings, layout, unused):
            del unused[index]
    if found.recognised:
        layout.known = as_the_system_means(layout.known, fields, found.recognised)
    # A column that is only guessed at may be one that the user's own queries read, so it is kept under its header too.
    kept_twice = {LEVEL, OUTLINE} | (optional & layout.guessed)
    kept = {*unused, *(index for name, index in places.items() if name in kept_twice)}
    taken = _taken(table, ())
    for index in sorted(kept):
        wanted_name = fields[index].header.strip() or f"column_{index + 1}"
        layout.others[unique_name(wanted_name, taken)] = fields[index]
    if not found.is_indented:
        source.table = found.table
    else:
        layout.is_outline = OUTLINE in places
        layout.level = layout.known.pop(OUTLINE if layout.is_outline else LEVEL)
        layout.known["parent_id"] = PARENT
    origin.headers = {name: " ".join(cell.header.split()) for name, cell in layout.known.items()}
    if layout.level:
        origin.headers["parent_id"] = layout.level.header
    unused = {index: header for index, header in unused.items() if header.strip() and index not in found.system_places}
    layout.unused = {header.strip(): _possible(found, own, index, header) for index, header in unused.items()}
    return layout


def _repeats(source: Source, found: Match, tolerant: set[str], warnings: list[str]) -> list[Problem]:
    """Returns a problem for each of our columns that has several headers.

    A tolerant column gets a warning in place of the problem, and is removed from `found`.
    """
    problems = []
    for name, places in list(found.named.items()):
        if len(places) > 1:
            repeats = " and ".join(shown(source.fields[index].header) for index in places[:_MOST_REPEATS])
            problem = Problem(f"{repeats} both stand for {name}. Remove or rename one.", source.origin.name)
            if name in tolerant:
                del found.named[name]
                warnings.append(Notice(f"own-column:{source.table.name}", f"{problem} Until then, neither is used."))
            else:
                problems.append(problem)
    return problems


def _give_units(source: Source, settings: Settings, layout: Layout, unused: dict[int, str]) -> set[int]:
    """Gives each duration and share in `layout` its unit, from the settings, the header, or a column of units.

    `unused` has the unused headers by position. Returns the positions of the columns of units that were taken.
    """
    given = settings.units_of(source.table.name)
    unit_columns = set()
    bare_units = [index for index, header in unused.items() if key(header) in _UNIT_HEADERS]
    for column in source.table.columns:
        cell = layout.known.get(column.name)
        if column.type not in (Type.SPAN, Type.SHARE) or not cell:
            continue
        unit = given.get(column.name)
        if unit is None and cell.header != column.name:
            unit = unit_of(column, cell.header)
        wanted = [f"{name}{ending}" for name in (key(cell.header), "time") for ending in _UNIT_ENDINGS if unused]
        places = [index for name in wanted for index, header in unused.items() if key(header) == name]
        # SAP puts a column named Unit after each of an operation's times.
        beside = source.fields.index(cell) + 1
        if beside in bare_units and len(bare_units) > 1:
            places.append(beside)
        if unit:
            layout.known[column.name] = replace(cell, unit=unit)
        elif places and column.type is Type.SPAN:
            layout.known[column.name] = _with_unit_column(cell, source.fields[places[0]])
            unit_columns.add(places[0])
    return unit_columns


def _with_unit_column(cell: Field, units: Field) -> Field:
    """Returns a field in which each bare number of `cell` is followed by its row's unit from `units`."""
    text = f"trim({unambiguous_text(cell)})"
    unit = f"nullif(trim({as_text(units, Type.TEXT)}), '')"
    spelt = rf"case when regexp_full_match({text}, '[\d.,]+([eE][-+]?\d+)?') then {text} || ' ' || {unit} end"
    return Field(cell.header, f"coalesce({spelt}, {text})", as_given=cell, units_in=units.header)


def _possible(found: Match, own: dict[str, str], index: int, header: str) -> list[str]:
    """Returns our columns that have no header yet, and that the unused `header` at position `index` might be."""
    if found.recognised and index in found.recognised.not_read:
        return []
    columns = [column for column in found.table.columns if column.type is Type.SHARE or not is_percent(header)]
    free = [column.name for column in columns if column.name not in {*found.places, *own}]
    return [name for name in free if index in found.possible.get(name, ()) or _is_slip(name, header)]


def _taken(table: Table, others: Iterable[str]) -> set[str]:
    """Returns the names, in lower case, that a further column of the user's cannot have in this table."""
    return {"rowid", *(column.name for column in table.columns), *map(str.lower, others)}


def _missing(source: Source, found: Match, column: Column, own: str | None, unused: dict[int, str]) -> str:
    """Returns the message for a missing column. `own` is the header that the settings give for it, if any."""
    section = f"[columns.{source.table.name}] in plant.toml"
    headers = [cell.header.strip() for cell in source.fields if cell.header.strip()]
    guesses = candidates(found, column, own, unused)
    if guesses:
        seen = f"Is it {' or '.join(map(shown, guesses[:_MOST_GUESSES]))}?"
    else:
        more = " and more" if len(headers) > _MOST_HEADERS else ""
        seen = f"The headers are {', '.join(map(shown, headers[:_MOST_HEADERS]))}{more}."
    if own:
        return f"There is no column {shown(own)}, which {section} gives for {column.name}. {seen}"
    other_way = _OTHER_WAYS.get(column.name, "")
    return (
        f"The column {column.name} is missing. {seen} Add or rename it, or name your header under {section}.{other_way}"
    )


def candidates(found: Match, column: Column, own: str | None, unused: dict[int, str]) -> list[str]:
    """Returns the unused headers that might be this column, the likeliest first.

    `own` is the header that the settings give for the column, if any. `unused` has the unused headers by position.
    """
    likely = [unused[index] for index in found.possible.get(column.name, ()) if index in unused]
    slips = [header for header in unused.values() if header.strip() and _is_slip(own or column.name, header)]
    return list(dict.fromkeys(header.strip() for header in likely + slips))


def _is_slip(name: str, header: str) -> bool:
    """Returns whether a header differs from the name by a typing slip (`calender`) or more words (`Lag after`)."""
    words = "".join(each if each.isalnum() else " " for each in header.lower()).split()
    if {"cost", "price", "value", "name", "description"} & set(words[1:]):
        return False
    if name == "preference" and key(header).startswith(("reference", "referenz")):  # These words are no slips.
        return False
    stem = name.removesuffix("_id")
    starts_with_stem = any("".join(words[:count]) == key(stem) for count in (1, 2, 3))
    if starts_with_stem or sorted(key(header)) == sorted(key(name)):  # Equal letters in another order are a slip.
        return True
    return closest(header, [name, stem], cutoff=_SLIP_LIKENESS) is not None
