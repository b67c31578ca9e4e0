"""Removing rows and columns that could be read, but that the other tables show to be no part of the plant."""

import re

from loaders.base.names import shown
from loaders.base.sql_text import identifier, literal
from loaders.cells.shapes import TOTAL
from loaders.model.source import Workspace
from loaders.naming.headers import Sources

_ITEMS = ("item_id", "parent_id", "component_id")
# The tables in which a row of totals can have every required value, and the columns that refer to their ids.
_REFERENCES = {"elements": ("element_id",), "items": _ITEMS, "stock": _ITEMS}
_DEFINED_IN = {"calendar_id": "shifts", "element_id": "elements"}


def drop_totals(space: Workspace, sources: Sources) -> None:
    """Removes a last row with a name such as Total from elements, items and stock, unless the work refers to it."""
    origins = {name: source.origin for name, (source, _) in sources.items()}
    tables = [name for name in _REFERENCES if name in origins and origins[name].row_count > 1]
    if not tables:
        return
    lasts = [
        f"select '{name}', {_REFERENCES[name][0]} from {name} where rowid = {origins[name].row_count - 1}"
        for name in tables
    ]
    for table, id in space.con.execute(" union all ".join(lasts)).fetchall():
        if not id or not re.fullmatch(rf"({TOTAL})[ :.]*", id.lower()):
            continue
        uses = [
            f"select 1 from {name} where {column} = {literal(id)}"
            for name, (_, layout) in sources.items()
            for column in _REFERENCES[table]
            if name not in _REFERENCES and column in layout.known
        ]
        is_used = uses and space.con.execute(f"{' union all '.join(uses)} limit 1").fetchall()
        if not is_used:
            origin = origins[table]
            last = origin.row_count - 1
            space.warn(
                f"total-rows:{table}", f"{origin.name}: row {origin.row(last)} is skipped, as it is a row of totals."
            )
            space.con.execute(f"create or replace table {table} as from {table} where rowid < {last} order by rowid")
            origin.skipped.append([last])
            origin.row_count = last


def drop_unknown_references(space: Workspace, sources: Sources) -> None:
    """Gives a column back to the user if it was guessed to name calendars or elements, and names none of them."""
    for table, (source, layout) in sources.items():
        for column in layout.guessed & layout.tolerant & layout.known.keys() & _DEFINED_IN.keys():
            name = identifier(column)
            target = _DEFINED_IN[column]
            [(known, example)] = space.con.execute(
                f"select bool_or({name} in (select {name} from {target})), min({name}) from {table}"
            ).fetchall()
            if example and not known:
                space.con.execute(f"update {table} set {name} = null")
                space.warn(
                    f"own-column:{table}",
                    f"{source.origin.name}, column {source.origin.header(column)}: values such as {shown(example)} are "
                    f"not in the table {target}, so it is kept as your own and not used as {column}.",
                )
                layout.give_back(source.table, column)
                source.origin.filled.discard(column)
