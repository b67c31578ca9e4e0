"""The short queries that `engine init` writes for a file which no setting can mend."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from loaders.base.names import key
from loaders.base.sql_text import identifier
from loaders.model.source import Source, Workspace
from loaders.naming.matching import Match
from loaders.proposal.samples import Formula, values
from loaders.schema import Type

_TIME_OF_DAY = r"(?i)\d\d?:\d\d(:\d\d)?( ?[ap]m)?"
_DATE_AND_TIME = "concat_ws(' ', {0}, {1})"
_ROW_ORDER = "10 * row_number() over (partition by {0} order by source_row)"
# Where the item stands only in its first row, the steps are counted from that row.
_ROWS_SINCE_ITEM = (
    "10 * (1 + source_row - max(case when {0} is not null then source_row end) over (order by source_row))"
)


class Mend(NamedTuple):
    """One column that a proposed query computes."""

    column: str  # The header that the formula's result gets.
    formula: Formula
    reason: str
    replaces: bool = True  # The query leaves out the columns that the formula reads.


@dataclass
class MendingQuery:
    sql: str
    reasons: list[str]


def mends(space: Workspace, source: Source, found: Match, ids: Mapping[str, Formula]) -> list[Mend]:
    """Returns the columns that a query must compute before the source can be read as its table.

    `ids` has the formulas that were chosen for id columns, by our column names.
    """
    reason = "is written as the other tables write it"
    needed = [Mend(column, each, f"{column} {reason}") for column, each in ids.items() if not each.is_plain]
    return [*needed, *_joined_times(space, source, found), *_numbered_steps(space, source, found)]


def mending_query(file: str, needed: list[Mend]) -> MendingQuery:
    """Returns the query that makes the needed mends. `file` is the name under which the query finds the file."""
    left_out = [_column(header) for mend in needed if mend.replaces for header in mend.formula.headers]
    cells = [f"* exclude ({', '.join(dict.fromkeys(left_out))})" if left_out else "*"]
    for mend in needed:
        computed = mend.formula.sql.format(*map(_column, mend.formula.headers))
        cells.append(f"{computed} as {mend.column}")
    listed = ",\n    ".join(cells)
    return MendingQuery(f"select\n    {listed}\nfrom {identifier(file)}", [mend.reason for mend in needed])


def _joined_times(space: Workspace, source: Source, found: Match) -> Iterator[Mend]:
    """Yields a mend for each time that is split into two columns, such as `Delivery Date` and `Delivery Time`."""
    headers = [cell.header.strip() for cell in source.fields]
    by_key = {key(header): header for header in headers}
    stems = [name.removesuffix("date") for name in by_key if name.endswith("date")]
    pairs = [(by_key[f"{stem}date"], by_key[f"{stem}time"]) for stem in stems if f"{stem}time" in by_key]
    times = values(space, source, [Formula((time,)) for _, time in pairs])
    pairs = [pair for pair, cells in zip(pairs, times, strict=True) if _are_times_of_day(cells)]
    taken = {headers[index]: name for name, index in found.places.items()}
    for column in found.table.columns:
        fitting = [(date, time) for date, time in pairs if column.name in (taken.get(date), taken.get(time))]
        if column in found.missing:
            likely = {headers[index] for index in found.possible.get(column.name, ())}
            free = [pair for pair in pairs if taken.keys().isdisjoint(pair)]
            fitting = [pair for pair in free if likely & set(pair)] or free
        if column.type in (Type.MOMENT, Type.UNTIL) and len(fitting) == 1:
            yield Mend(column.name, Formula(fitting[0], _DATE_AND_TIME), f"{column.name} is a date and a time of day")


def _numbered_steps(space: Workspace, source: Source, found: Match) -> Iterator[Mend]:
    """Yields a mend that numbers the rows of a routing, if the routing has no column of step numbers.

    A column such as `Operation` may hold only names. Nothing is yielded if another column may give the steps another
    order.
    """
    is_needed = any(column.name == "step" and column.required for column in found.table.columns)
    if not is_needed or "item_id" not in found.places:
        return
    item = source.fields[found.places["item_id"]].header.strip()
    likely = [found.places["step"]] if "step" in found.places else found.possible.get("step", [])
    headers = [source.fields[index].header.strip() for index in likely]
    items, *steps = values(space, source, [Formula((header,)) for header in (item, *headers)])
    unused = [cell.header.strip() for index, cell in enumerate(source.fields) if index not in found.places.values()]
    others = values(space, source, [Formula((header,)) for header in unused if header])
    if any(_gives_another_order(items, cells) for cells in others):
        return
    if "step" not in found.named and not any(_are_numbers(cells) for cells in steps):
        formula = Formula((item,), _ROW_ORDER if all(items) else _ROWS_SINCE_ITEM)
        yield Mend("step", formula, "each row is a step, and the rows are in the order of the work", replaces=False)


def _gives_another_order(items: list[str | None], cells: list[str | None]) -> bool:
    """Returns whether `cells` may be step numbers that are in another order than the rows.

    Step numbers are whole numbers that no item has twice. `items` has the item of each row, or None where the row
    continues the item above.
    """
    steps: dict[str | None, list[int]] = {}
    item = None
    for written, cell in zip(items, cells, strict=True):
        item = written or item
        if not (cell and cell.isdecimal()):
            return False
        steps.setdefault(item, []).append(int(cell))
    are_unique = all(len(set(each)) == len(each) for each in steps.values())
    return are_unique and any(each != sorted(each) for each in steps.values())


def _are_times_of_day(cells: list[str | None]) -> bool:
    return any(cells) and all(re.fullmatch(_TIME_OF_DAY, cell) for cell in cells if cell)


def _are_numbers(cells: list[str | None]) -> bool:
    """Returns whether most of the filled cells end in a number, as 10 and OP10 do."""
    filled = [cell for cell in cells if cell]
    numbered = [cell for cell in filled if cell[-1].isdigit()]
    return 2 * len(numbered) > len(filled)


def _column(header: str) -> str:
    return identifier(" ".join(header.split()))
