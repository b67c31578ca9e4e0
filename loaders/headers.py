"""Finding a table's header row, and our columns in it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from loaders.names import closest, key, shown
from loaders.notices import Notice
from loaders.problems import InputError, Problem
from loaders.schema import Column, Table
from loaders.settings import Settings
from loaders.source import Field, Source

ROWS_ABOVE_HEADER = 50


@dataclass(frozen=True)
class Layout:
    known: dict[str, Field]  # by our column names
    others: dict[str, Field]  # the user's further columns, by the names under which they are kept
    tolerant: set[str] = field(default_factory=set)  # our columns whose header may mean something else to the user

    def give_back(self, table: Table, column: str) -> None:
        """Makes one of our columns the user's own again."""
        cell = self.known.pop(column)
        self.others[_unique(cell.header.strip(), _taken(table, self.others))] = cell


def positions(table: Table, settings: Settings, headers: Sequence[str]) -> dict[Column, list[int]]:
    """Where each column stands: under the header that the settings give it, or else under its own name."""
    own = {column: key(header) for column, header in settings.headers(table.name).items()}
    keys = [key(header[:500]) for header in headers]
    found = {}
    for column in table.columns:
        wanted = own.get(column.name)
        if wanted == "":
            continue
        if wanted not in keys:
            wanted = None if key(column.name) in own.values() else key(column.name)
        places = [index for index, each in enumerate(keys) if each == wanted]
        # "Op" and "Op #" have one key, so the settings' exact spelling decides between them.
        exact = [index for index in places if headers[index].strip() == settings.headers(table.name).get(column.name)]
        if places:
            found[column] = exact or places
    return found


def likeness(table: Table, settings: Settings, cells: Sequence[str]) -> tuple[bool, int, int]:
    """How much a row looks like the header: has it every required column, how many of ours, and how many cells."""
    found = positions(table, settings, cells)
    complete = all(column in found for column in table.columns if column.required)
    return complete, len(found), sum(1 for cell in cells if cell.strip())


def arrange(source: Source, settings: Settings, warnings: list[str]) -> Layout:
    """Tells our columns from the user's. Raises if one is repeated, or is needed and missing."""
    table, origin, fields = source.table, source.origin, source.fields
    found = positions(table, settings, [cell.header for cell in fields])
    used = {index for places in found.values() for index in places}
    unknown = [cell.header for index, cell in enumerate(fields) if index not in used and cell.header.strip()]
    own = settings.headers(table.name)
    tolerant = {each.name for each in table.columns if each.since > table.since and each.name not in own}
    problems = []
    for column in table.columns:
        if len(found.get(column, ())) > 1:
            repeats = " and ".join(shown(fields[index].header) for index in found[column][:3])
            problem = Problem(f"{repeats} both stand for {column.name}. Remove or rename one.", origin.name)
            if column.name in tolerant:
                used -= set(found.pop(column))
                warnings.append(Notice(f"own-column:{table.name}", f"{problem} Until then, neither is used."))
            else:
                problems.append(problem)
        elif column in found or own.get(column.name) == "":
            continue
        elif column.required or column.name in own:
            problems.append(Problem(_missing(source, column, own.get(column.name), unknown), origin.name))
        elif header := _misspelling(column.name, unknown):
            warnings.append(
                Notice(
                    f"unused-columns:{table.name}",
                    f"{origin.name}: column {shown(header)} is not used in planning, but looks like {column.name}. "
                    f"If it is, rename it, or put {column.name} = {shown(header)} under [columns.{table.name}] "
                    "in plant.toml.",
                )
            )
    if problems:
        raise InputError(problems)
    known = {column.name: fields[places[0]] for column, places in found.items()}
    origin.headers = {name: " ".join(cell.header.split()) for name, cell in known.items()}
    taken = _taken(table, ())
    others = {
        _unique(cell.header.strip() or f"column_{index + 1}", taken): cell
        for index, cell in enumerate(fields)
        if index not in used
    }
    return Layout(known, others, tolerant & known.keys())


def _taken(table: Table, others: Iterable[str]) -> set[str]:
    return {"rowid", *(column.name for column in table.columns), *map(str.lower, others)}


def _missing(source: Source, column: Column, own: str | None, unknown: list[str]) -> str:
    section = f"[columns.{source.table.name}] in plant.toml"
    headers = ", ".join(shown(cell.header.strip()) for cell in source.fields[:12])
    guess = _misspelling(own or column.name, unknown)
    seen = f"Is it {shown(guess)}?" if guess else f"The headers are {headers}."
    if own:
        return f"There is no column {shown(own)}, which {section} gives for {column.name}. {seen}"
    return f"The column {column.name} is missing. {seen} Add or rename it, or name your header under {section}."


def _misspelling(name: str, headers: Iterable[str]) -> str | None:
    """A header that differs from the name by a slip, or by a word: `Lag (h)`, `calendar` for `calendar_id`."""
    headers = list(headers)
    for header in headers:
        words = "".join(each if each.isalnum() else " " for each in header.lower()).split()
        if any("".join(words[:count]) == key(name) for count in range(1, 4)) or f"{key(header)}id" == key(name):
            return header
        if sorted(key(header)) == sorted(key(name)):
            return header
    return closest(name, headers, cutoff=0.78) if headers else None


def _unique(name: str, taken: set[str]) -> str:
    unique, count = name, 1
    while unique.lower() in taken:
        count += 1
        unique = f"{name}_{count}"
    taken.add(unique.lower())
    return unique
