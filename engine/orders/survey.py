"""The tables about the plant that both the input rules and the explosion need, and the settings on materials."""

import re
from collections.abc import Iterable
from decimal import Decimal

from engine.backends.duck import Duck
from engine.base.clock import RANGE, Clock
from engine.base.queries import Value
from engine.orders import co_products
from engine.orders.limits import MAX_DEPTH
from loaders import Plant

CANCELLED_STATUSES = ("cancelled", "canceled", "cancel", "void", "voided", "deleted", "storniert")
RECEIVED_STATUSES = ("received", "fully received", "goods received", "eingegangen")
CLOSED_STATUSES = (
    *CANCELLED_STATUSES,
    *("closed", "rejected"),
    *("shipped", "fully shipped", "delivered", "fully delivered", "fulfilled", "complete", "completed", "done"),
    *("finished", "abgeschlossen", "erledigt", "geliefert"),
)
BLOCKED_STATUSES = (
    *("blocked", "quarantine", "quarantined", "in quarantine", "hold", "on hold", "quality hold", "restricted"),
    *("inspection", "in inspection", "quality inspection", "qc", "qc hold", "rejected", "damaged", "scrap", "scrapped"),
    *("expired", "gesperrt"),
)
_FROM_ONE_QUERY = ("known_items", "bom_levels", "open_lines", "open_wip")
SURVEY = ("shared_steps", "given_outputs", "level_links", *_FROM_ONE_QUERY)


def survey(db: Duck, plant: Plant) -> None:
    """Creates the tables of SURVEY and of sql/orders/scratch.sql, unless they exist. The explosion drops them."""
    if db.con.execute("from duckdb_tables() where database_name = 'memory' and table_name = 'open_lines'").fetchall():
        return
    db.execute("orders/scratch")
    if any(plant.gives(table, "unit") for table in ("orders", "bom", "stock")):
        db.append("unit_factors", ("orders/units", "orders/given/unit_factors"))
    db.create(("orders/given/paced_routings", "orders/given/shared_steps"))
    db.create("orders/given/given_outputs")
    co_products.order_levels(db, plant)
    for table in _FROM_ONE_QUERY:
        db.create(f"orders/given/{table}", max_depth=MAX_DEPTH, **settings(db.clock))


def may_have_fresh_uses(plant: Plant) -> bool:
    """Whether the plant gives a column by which a component may be unable to wait in stock."""
    has_max_lags = plant.gives("bom", "max_lag") or plant.gives("routings", "max_lag")
    return has_max_lags or plant.gives("step_resources", "until_used")


def settings(clock: Clock) -> dict[str, Value]:
    """Returns the settings on materials, as parameters for a query."""
    given = clock.settings
    closed = CLOSED_STATUSES if given.closed_statuses is None else given.closed_statuses
    return {
        "closed": _between_bars(closed),
        "cancelled": _between_bars(CANCELLED_STATUSES),
        "booked": _between_bars((*closed, *RECEIVED_STATUSES)),
        "blocked": _between_bars(BLOCKED_STATUSES if given.blocked_statuses is None else given.blocked_statuses),
        "due_shift": int(given.due_time == "24:00:00"),  # A date that is due at its end still belongs to that day.
        "lot_period": span_ticks(clock, given.lot_period),
        "receipt_wait": span_ticks(clock, given.receipt_wait),
        "min_share": None if given.min_shipment is None else f"{given.min_shipment:f}",
    }


def span_ticks(clock: Clock, span: float | Decimal | None) -> int | None:
    """Converts a span from the plant's time unit to ticks, up to RANGE. None stays None."""
    return None if span is None else min(round(span * clock.unit), RANGE)


def _between_bars(statuses: Iterable[str]) -> str:
    """Returns the statuses as one text for SQL to search. For example, "On hold" and "QC" give "|onhold||qc|"."""
    return "".join(f"|{re.sub('[ _-]', '', each.lower())}|" for each in statuses)
