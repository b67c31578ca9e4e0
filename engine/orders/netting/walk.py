"""The walked items of a level, out of the database and back into it."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby, starmap
from operator import attrgetter
from typing import Any

import numpy as np

from engine.backends.base import Columns
from engine.backends.duck import Duck
from engine.base import queries
from engine.base.queries import Query
from engine.orders.netting.covering import Covering
from engine.orders.netting.model import ONE, Claim, Item, Need, Supply, Terms

_LARGEST = 2**62 * ONE  # Far beyond the limit on a lot, which is tested next.
_WHOLE = 'cast(trunc("{0}") as bigint) as "{0}"'
_PART = f'cast(round(cast("{{0}}" % 1 as double) * {ONE}) as bigint) as {{0}}_part'
_OF_ITEM = ("multiple", "least", "most", "good_share", "safety_stock")  # Its decimals.


class Walk:
    def __init__(self, db: Duck, receipt_wait: int | None, has_claims: bool) -> None:
        self._db, self._has_claims = db, has_claims
        [horizon] = db.rows("orders/walk/horizon")
        self._terms = Terms(db.clock.now, receipt_wait, **horizon)
        self._kept_numbers: dict[tuple[int, int], list[int]] = {}
        for row in db.rows("orders/walk/kept_numbers") if has_claims else ():
            self._kept_numbers.setdefault((row["item_key"], row["order_key"]), []).append(row["number"])

    def net(self, level: int, last_lot: int) -> int:
        """Adds to lot_sizes and takes. Returns the key of the last lot."""
        with _without_collector():
            needs = _by_item(map(Need._make, self._rows("orders/walk/need_figures", level, "quantity")))
            supplies = _by_item(starmap(Supply, self._rows("orders/walk/supply_figures", level, "quantity")))
            rows = self._rows("orders/walk/claim_figures", level, "claimed", "planned") if self._has_claims else []
            claims = _by_item(map(Claim._make, rows))
            covering = Covering(self._terms, last_lot, self._kept_numbers)
            for item in map(Item._make, self._rows(("orders/units", "orders/walk/item_figures"), level, *_OF_ITEM)):
                covering.net(item, needs.get(item.key, ()), supplies.get(item.key, []), claims.get(item.key, ()))
            lots, takes = covering.lots, covering.takes
            of_lots = _columns(lots, "order_key", "item_key", "need_at", "number", "wip_key", "is_for_stock")
            of_lots |= {"lot_key": _columns(lots, "key")["key"]} | _exact(lots, "quantity") | _exact(lots, "good")
            of_takes = _columns(
                [take.need for take in takes], "order_key", "item_key", "taker_key", "step_key", "need_at"
            )
            of_takes |= _columns(takes, "lot_key", "supply_id") | _exact(takes, "quantity")
        self._db.register("walked_lots", of_lots)
        self._db.register("walked_takes", of_takes)
        self._db.append("lot_sizes", "orders/walk/lot_sizes")
        self._db.append("takes", "orders/walk/takes")
        self._db.drop("walked_lots", "walked_takes")
        return last_lot + len(lots)

    def _rows(self, query: Query, level: int, *decimals: str) -> Iterable[tuple[Any, ...]]:
        """Each decimal comes in trillionths. It travels as two integers, which is ten times as quick as a wide one."""
        wholes, parts = (", ".join(map(each.format, decimals)) for each in (_WHOLE, _PART))
        text = queries.text(query, self._db.clock, level=level)
        found = self._db.con.execute(f"select * replace ({wholes}), {parts} from (\n{text}\n)").fetchnumpy()
        for name in decimals:
            found[name] = found[name].astype(object) * ONE + found.pop(f"{name}_part").astype(object)
        return zip(*map(_plain, found.values()), strict=True)


def _plain(column: Any) -> list[Any]:
    """Python's own values, with a list for each array among them."""
    values: list[Any] = column.tolist()
    return [each.tolist() for each in values] if values and isinstance(values[0], np.ndarray) else values


@contextmanager
def _without_collector() -> Iterator[None]:
    """The walk makes many small objects and no cycles, and looking for those would take half its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _by_item(rows: Iterable[Any]) -> dict[int, list[Any]]:
    return {key: list(group) for key, group in groupby(rows, attrgetter("item_key"))}


def _columns(rows: Sequence[Any], *names: str) -> Columns:
    return {name: np.fromiter(map(attrgetter(name), rows), np.int64, len(rows)) for name in names}


def _exact(rows: Sequence[Any], name: str) -> Columns:
    """A quantity in two columns, as one may pass 64 bits."""
    values = np.minimum(np.fromiter(map(attrgetter(name), rows), object, len(rows)), _LARGEST)
    return {f"{name}_whole": (values // ONE).astype(np.int64), f"{name}_part": (values % ONE).astype(np.int64)}
