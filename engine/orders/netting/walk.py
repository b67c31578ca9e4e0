"""Reads the walked items of one level from the database, nets them, and writes their lots and takes back."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby, starmap
from operator import attrgetter
from typing import Any

import numpy as np

from engine.backends.base import Columns
from engine.backends.duck import Duck
from engine.base.queries import Query
from engine.orders.netting.covering import Covering
from engine.orders.netting.model import ONE, Claim, Item, KeptLot, Need, Supply, Terms

_LARGEST = 2**62 * ONE  # Quantities are capped here. This is far beyond the limit on a lot, which is tested next.
# The SQL that splits the decimal column {name} into whole units and trillionths.
_SPLIT = f"""
    cast(trunc("{{name}}") as bigint) as {{name}}_whole,
    cast(round(cast("{{name}}" % 1 as double) * {ONE}) as bigint) as {{name}}_part"""


class Walk:
    """Nets the walked items, one level of the bill of materials at a time."""

    def __init__(self, db: Duck, receipt_wait: int | None, has_previous: bool) -> None:
        self._db = db
        self._has_previous = has_previous
        [horizon] = db.rows("orders/walk/horizon")
        self._terms = Terms(db.clock.now, receipt_wait, 7 * db.clock.day, **horizon)

    def net(self, level: int, last_lot: int) -> int:
        """Nets the walked items of the level, and adds rows to the tables lot_sizes and takes.

        The lots get the keys after `last_lot`. Returns the last key that is in use afterwards.
        """
        with _without_collector():
            needs = _by_item(map(Need._make, self._rows("orders/walk/need_figures", level)))
            supplies = _by_item(starmap(Supply, self._rows("orders/walk/supply_figures", level)))
            claims = _by_item(map(Claim._make, self._previous_rows("orders/walk/claim_figures", level)))
            kept = _by_item(map(KeptLot._make, self._previous_rows("orders/walk/kept_figures", level)))
            covering = Covering(self._terms, last_lot)
            for item in map(Item._make, self._rows(("orders/units", "orders/walk/item_figures"), level)):
                key = item.key
                covering.net(item, needs.get(key, ()), supplies.get(key, []), claims.get(key, ()), kept.get(key, ()))
            lots = covering.lots
            takes = covering.takes
            of_lots = _columns(lots, "order_key", "item_key", "need_at", "number", "wip_key", "is_for_stock")
            of_lots["lot_key"] = _columns(lots, "key")["key"]
            of_lots |= _exact(lots, "quantity") | _exact(lots, "good")
            of_takes = _columns(
                [take.need for take in takes], "order_key", "item_key", "taker_key", "step_key", "need_at"
            )
            of_takes |= _columns(takes, "lot_key", "supply_id") | _exact(takes, "quantity")
        self._db.register("walked_lots", of_lots)
        self._db.register("walked_takes", of_takes)
        self._db.append("lot_sizes", "orders/walk/lot_sizes")
        self._db.append("takes", "orders/walk/takes")
        self._db.drop("walked_figures", "walked_lots", "walked_takes")
        return last_lot + len(lots)

    def _previous_rows(self, query: Query, level: int) -> Iterable[tuple[Any, ...]]:
        """Returns the rows of a query on the previous plan, or no rows if there is no previous plan."""
        return self._rows(query, level) if self._has_previous else ()

    def _rows(self, query: Query, level: int) -> Iterable[tuple[Any, ...]]:
        """Returns the rows of a query for one level, with each decimal as an integer number of trillionths.

        A decimal is fetched as two 64-bit integers, which is ten times as quick as fetching one wider integer.
        """
        # The rows go into a table, as a relation would plan the query anew for its types, its projection and its rows.
        self._db.create_as("walked_figures", query, level=level)
        rows = self._db.con.table("walked_figures")
        is_exact = {name: type.id == "decimal" for name, type in zip(rows.columns, rows.types, strict=True)}
        cells = (_SPLIT.format(name=name) if exact else f'"{name}"' for name, exact in is_exact.items())
        found = rows.project(", ".join(cells)).fetchnumpy()
        columns = [
            found[f"{name}_whole"].astype(object) * ONE + found[f"{name}_part"].astype(object) if exact else found[name]
            for name, exact in is_exact.items()
        ]
        lists = (type.id == "list" for type in rows.types)
        plain = (
            [each.tolist() for each in column] if is_list else column.tolist()
            for column, is_list in zip(columns, lists, strict=True)
        )
        return zip(*plain, strict=True)


@contextmanager
def _without_collector() -> Iterator[None]:
    """Switches Python's garbage collector off within the block.

    The walk makes many small objects and no reference cycles. Looking for cycles would take half of the walk's time.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _by_item(rows: Iterable[Any]) -> dict[int, list[Any]]:
    """Groups the rows by their item_key. The rows must be sorted by that key."""
    return {key: list(group) for key, group in groupby(rows, attrgetter("item_key"))}


def _columns(rows: Sequence[Any], *names: str) -> Columns:
    """Returns the named attributes of the rows as integer columns."""
    return {name: np.fromiter(map(attrgetter(name), rows), np.int64, len(rows)) for name in names}


def _exact(rows: Sequence[Any], name: str) -> Columns:
    """Returns the quantity `name` as two columns, of whole units and trillionths, as one could exceed 64 bits."""
    values = np.minimum(np.fromiter(map(attrgetter(name), rows), object, len(rows)), _LARGEST)
    return {f"{name}_whole": (values // ONE).astype(np.int64), f"{name}_part": (values % ONE).astype(np.int64)}
