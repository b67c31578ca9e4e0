"""The open work orders: what each step has left, and which of the running steps can go on at now."""

import numpy as np

from engine.backends.duck import Duck
from engine.base.queries import SqlName
from engine.orders.hours import create_open_spans
from engine.shop import running
from loaders import Plant

SCRATCH = (
    *("keyed_elements", "wip_rows", "wip_places", "wip_calendars", "wip_spans", "wip_hours", "planned_ends"),
    *("wip_steps", "wip_lots", "put_off", "wip_recipes", "planned_routes"),
)
_NO_LOTS = "(select '' as lot_id, '' as item_id, '' as order_id, '' as route, '' as source limit 0)"
_REPORTED_TIMES = "select least(min(started_at), {now}), greatest(max(ready_at), {now}) from wip_places"


def read_reports(db: Duck, plant: Plant, *, has_previous: bool) -> None:
    """Reads the table wip. Fills the tables wip_steps and wip_lots, and creates the table last_families."""
    db.create("results/none/last_families")
    if not plant.gives("wip"):
        return
    has_times = plant.gives("wip", "started_at", "ready_at") and db.clock.now is not None
    db.create("keys/keyed_elements")
    if plant.gives("routings", "route"):
        db.create("orders/wip/planned_routes", lots=SqlName("old_lots" if has_previous else _NO_LOTS))
        db.append("wip_recipes", "orders/wip/wip_recipes")
    db.create("orders/wip/wip_rows")
    db.create(("orders/wip/wip_progress", "orders/wip/wip_places"))
    if has_times:
        _measure_open_time(db)
    if has_previous:
        db.append("planned_ends", "orders/wip/planned_ends")
    db.append("wip_steps", ("orders/wip/wip_times", "orders/wip/wip_steps"))
    if has_times:
        _put_off_crowded_steps(db)
    if plant.gives("setups"):
        db.append("last_families", ("orders/wip/wip_times", "orders/wip/last_families"))
    db.append("wip_lots", "orders/wip/wip_lots")


def _measure_open_time(db: Duck) -> None:
    """Fills wip_hours with the open time that each running step has had until now, and has until its ready_at."""
    [(first_at, last_at)] = db.con.execute(_REPORTED_TIMES.format(now=db.clock.now)).fetchall()
    db.create("orders/wip/wip_calendars")
    create_open_spans(db, "wip_spans", "wip_calendars", first_at - 1, last_at + 1)
    db.append("wip_hours", ("orders/wip/wip_stretches", "orders/wip/wip_hours"))


def _put_off_crowded_steps(db: Duck) -> None:
    """Makes a running step wait for its turn if other running steps have the units or resources that it needs."""
    if hindered := running.hindrances(db.fetch("orders/wip/running_claims")):
        columns = zip(running.Hindrance._fields, np.array(hindered, np.int64).T, strict=True)
        db.register("put_off", dict(columns))
        db.execute("orders/wip/put_off")
