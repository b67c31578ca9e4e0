"""The proof that a plan has its materials in time. It shares nothing with the explosion but the spelling of job ids."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from engine import wording
from engine.backends.base import Backend
from loaders.names import shown
from loaders.problems import SHOWN_PER_KIND

_MESSAGES = {
    "untimed": "{quantity} of {item_id} must be {kind}, but the plan has no time for that.",
    "bad_lots": "Job {job_id} gives {quantity} of {item_id}, but a lot must be above 0 and fit its lot_multiple.",
    "shortages": "Item {item_id} is short by {short} at {moved_at}, when job {job_id} takes it.",
    "surpluses": "The plan makes or buys {supplied} of {item_id} and leaves {left_over}, more than lot sizes explain.",
}


def violations(db: Backend) -> list[str]:
    """One sentence for each way in which work_orders, purchases and schedule fail to cover the orders."""
    db.create("check/materials/material_moves")
    found = []
    for name, message in _MESSAGES.items():
        rows = db.rows(f"check/materials/{name}", limit=SHOWN_PER_KIND)
        found += [message.format_map({column: _word(column, row[column]) for column in row}) for row in rows]
        if rows and (more := rows[0]["faults"] - len(rows)):
            found.append(f"The same fault is in {wording.count(more, 'more case')}.")
    db.drop("material_moves")
    return found


def _word(column: str, value: Any) -> str:
    if value is None:
        return "(empty)"
    if isinstance(value, datetime | Decimal):
        return wording.moment(value)
    return shown(value) if column.endswith("_id") else str(value)
