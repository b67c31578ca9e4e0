"""Telling the user how a table's headers were read, and which were not."""

from collections.abc import Iterator

from loaders.base.names import key, shown
from loaders.base.notices import Notice
from loaders.model.settings import Settings
from loaders.model.source import Field, Source
from loaders.naming.headers import Layout, Sources
from loaders.naming.recognition import tables_with_lines
from loaders.systems import NO_SYSTEM

_MOST_HEADERS = 10
_FORMAT_OF_OWN_COLUMNS = 2  # The format version that introduced the setting own_columns.
_OTHER_HALF = {"bom": "routings", "routings": "bom"}  # Odoo and ERPNext keep both in one document.


def reading(name: str, cell: Field) -> str:
    """Returns the name of one of our columns with its unit, for a message. An example is `lead_time, in weeks`."""
    if cell.units_in:
        return f"{name}, in the unit of {shown(cell.units_in)}"
    return f"{name}, in {cell.unit}" if cell.unit else name


def systems(sources: Sources, settings: Settings) -> list[str]:
    """Returns the one warning that says which systems the files were recognised to come from.

    The list is empty if no file was recognised, or if the user has set `system`.
    """
    files: dict[str, list[str]] = {}
    for source, layout in sources.values():
        if layout.recognised and settings.system is None:
            files.setdefault(layout.recognised.system.name, []).append(source.origin.name)
    if not files:
        return []
    read = " ".join(
        f"The headers of {' and '.join(dict.fromkeys(names))} are those of {system}, "
        f"and are read as {system} means them."
        for system, names in files.items()
    )
    remedy = (
        f"`engine init` shows the meaning of each column. To confirm this, put system = {shown(next(iter(files)))} in "
        f"plant.toml. If the files do not come from there, put system = {shown(NO_SYSTEM)}."
    )
    return [Notice("system", f"{read} {remedy}")]


def notices(table: str, sources: Sources, settings: Settings) -> Iterator[str]:
    """Yields the warnings about one table's headers: which were read by a guess, and which are not used."""
    source, layout = sources[table]
    file = source.origin.name
    # A query that selects `Hours as "run_time (h)"` has said what it means.
    spelt_out = {name for name, cell in layout.known.items() if source.is_result and cell.header.startswith(name)}
    read = [
        f"{shown(cell.header.strip())} as {reading(name, cell)}"
        for name, cell in layout.known.items()
        if name in layout.guessed - layout.exported - spelt_out
        or (cell.units_in and name not in settings.headers(table))
    ]
    if read:
        remedy = f"To confirm or change that, name them under [columns.{table}] in plant.toml; `engine init` does."
        yield Notice(f"read-as:{table}", f"{file}: read {'; '.join(read)}. {remedy}")
    if len(source.fields) == 1 and source.titles and layout.guessed:
        yield Notice(
            f"title-rows:{table}",
            f"{file}: {shown(source.fields[0].header)} is read as the header, so the rows above it are skipped, from "
            f"{shown(source.titles[0])} on. If another row is the header, name it in plant.toml, "
            f"under [columns.{table}].",
        )
    left = {key(each) for each in settings.own_columns or ()}  # The keys of the headers that may be left unused.
    yield from _newly_read(source, layout, left - set(map(key, settings.headers(table).values())))
    if table in _OTHER_HALF and _OTHER_HALF[table] not in sources:
        yield from _other_half(source, _OTHER_HALF[table])
    for other, other_layout in sources.values():  # One file may be two tables.
        if other.origin.name == file and other is not source:
            left |= {key(cell.header) for cell in other.fields if cell.header.strip() not in other_layout.unused}
    left |= {key(name) for name, header in settings.headers(table).items() if not header}
    unused = [(header, ours) for header, ours in layout.unused.items() if key(header) not in left]
    unused += [(name, []) for name, cell in layout.others.items() if not cell.header.strip() and key(name) not in left]
    if unused:
        unused.sort(key=lambda each: not each[1])  # Headers that might be our columns come first.
        names = [shown(header) + (f" (might be {' or '.join(ours)})" if ours else "") for header, ours in unused]
        more = f" and {len(names) - _MOST_HEADERS:,} more" if len(names) > _MOST_HEADERS else ""
        yield Notice(
            f"unused-columns:{table}",
            f"{file}: the plan does not use {', '.join(names[:_MOST_HEADERS])}{more}. In plant.toml, name what it "
            f"should use under [columns.{table}], and the rest in own_columns.",
        )


def _newly_read(source: Source, layout: Layout, own: set[str]) -> Iterator[str]:
    """Warns of each header that the user lists as their own, but that a later release reads as our column.

    `own` has the keys of the listed headers.
    """
    table = source.table.name
    for column in source.table.columns:
        cell = layout.known.get(column.name)
        if cell and column.since > _FORMAT_OF_OWN_COLUMNS and key(cell.header) in own:
            yield Notice(
                f"newly-read:{table}",
                f"{source.origin.name}: {shown(cell.header.strip())} is listed in own_columns, but is now read as "
                f'{column.name}. Take it off that list in plant.toml, or put {column.name} = "" under '
                f"[columns.{table}].",
            )


def _other_half(source: Source, other: str) -> Iterator[str]:
    """Warns if an export of bills also holds the lines of the table `other`, which the plan does not use."""
    if other in tables_with_lines([cell.header for cell in source.fields]):
        lines = "operations" if other == "routings" else "components"
        yield Notice(
            f"unread-lines:{other}",
            f"{source.origin.name} also holds {lines}, which the plan does not use. To use them, name this file for "
            "both bom and routings under [tables] in plant.toml; `engine init` does.",
        )
