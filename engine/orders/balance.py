"""Proves that a plan has its materials in time.

The proof shares no logic with the explosion. The two share only the spelling of job ids, the sizes of units and the
words for statuses.
"""

from datetime import datetime
from decimal import Decimal
from typing import Any

from engine.backends.base import Backend
from engine.backends.duck import Duck
from engine.base import wording
from engine.orders.survey import settings
from engine.version import FORMAT_VERSION
from loaders import Plant
from loaders.base.names import shown
from loaders.base.problems import SHOWN_PER_KIND

_CONVERSIONS = ("orders/units", "check/materials/given/conversions")
# The tables in which the check reads the plant for itself, each with the queries that its own query builds on.
_GIVEN = {
    "checked_routings": (),
    "checked_items": (),
    "checked_outputs": _CONVERSIONS,
    "checked_uses": _CONVERSIONS,
    "checked_quantities": _CONVERSIONS,
    "checked_wip": ("check/materials/given/checked_reports", "check/materials/given/checked_progress"),
}
_MESSAGES = {
    "untimed": "{quantity} of {item_id} must be {kind}, but the plan has no time for that.",
    "bad_lots": "Job {job_id} gives {quantity} of {item_id}, but a lot must {rule}.",
    "shortages": "Item {item_id} is short by {short} at {moved_at}, when job {job_id} takes it.",
    "surpluses": "The plan makes or buys {supplied} of {item_id} and leaves {left_over}, {verdict}.",
    "bad_parts": "The line of {item_id} in order {order_id} ships in parts, but {verdict}.",
    "bad_routes": "The lot {lot_id} of {item_id} does not follow its route.",
    "wip_faults": "The open work order {work_order_id} {fault} {job_id}.",
}
# Some faults can occur only if the plant gives a certain table, or a certain column of that table.
_NEEDS: dict[str, tuple[str, ...]] = {"wip_faults": ("wip",), "bad_routes": ("routings", "route")}


def violations(
    db: Backend, plant: Plant, local: Duck | None = None, *, format_version: int = FORMAT_VERSION
) -> list[str]:
    """Returns one sentence for each way in which work_orders, purchases and schedule fail to cover the orders.

    If `db` is not DuckDB, `local` must hold the plant's tables.
    """
    duck = local or db
    assert isinstance(duck, Duck)
    values = settings(db.clock) | {"format_version": format_version}
    for table, before in _GIVEN.items():
        duck.create((*before, f"check/materials/given/{table}"), **values)
    db.adopt(duck, _GIVEN)
    db.create("check/materials/material_moves")
    db.append("material_moves", "check/materials/supply_moves")
    found = []
    for name, message in _MESSAGES.items():
        if name not in _NEEDS or plant.gives(*_NEEDS[name]):
            rows = db.rows(f"check/materials/{name}", limit=SHOWN_PER_KIND, **values)
            found += [message.format_map({column: _word(column, row[column]) for column in row}) for row in rows]
            if rows and (more := rows[0]["faults"] - len(rows)):
                found.append(f"The same fault is in {wording.count(more, 'more case')}.")
    db.drop("material_moves", *_GIVEN)
    return found


def _word(column: str, value: Any) -> str:
    """Returns the value of a column as a message shows it."""
    if value is None:
        return "(empty)"
    if isinstance(value, datetime | Decimal):
        return wording.moment(value)
    return shown(value) if column.endswith("_id") else str(value)
