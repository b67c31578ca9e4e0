"""Small plants in the ERP form, written as lines of CSV."""

from datetime import datetime

import engine
from engine import orders
from engine.backends.duck import Duck
from engine.base.clock import Clock
from engine.base.database import connect
from loaders import load

HEADERS = {
    "elements": "element_id,kind",
    "orders": "order_id,item_id,quantity,due,priority",
    "routings": "item_id,step,element_id,run_time,setup_time,lag,family",
    "bom": "parent_id,component_id,quantity,step",
    "items": "item_id,lead_time,lot_multiple",
    "stock": "item_id,quantity,available_at",
    "wip": "work_order_id,item_id,quantity,step,done,started_at,element_id,order_id,due",
    "shifts": "calendar_id,days,from_time,to_time",
    "closures": "from_at,to_at",
    "setups": "element_id,from_family,to_family,duration",
    "step_resources": "item_id,step,element_id,until_step,until_used",
    "co_products": "item_id,co_product_id,quantity",
    "pins": "job_id,element_id,start_at",
}
WEEKDAYS = {"elements": ["element_id,calendar_id,units", "M1,day", "M2,day"], "shifts": ["day,Mon-Fri,08:00,16:00"]}
NOW = "2027-01-04 08:00"  # a Monday


def write(folder, now=None, settings="", **tables):
    """Each table is a list of lines, which may leave off their last empty cells. The first may be another header."""
    folder.mkdir(exist_ok=True)
    for name, lines in {"elements": ["M1", "M2"], **tables}.items():
        has_header = lines and lines[0].split(",")[0] == HEADERS[name].split(",")[0]
        header, *lines = lines if has_header else [HEADERS[name], *lines]
        rows = [line + "," * (header.count(",") - line.count(",")) for line in lines]
        (folder / f"{name}.csv").write_text("\n".join([header, *rows, ""]), encoding="utf-8")
    (folder / "plant.toml").write_text('time_unit = "hours"\n' + (f'now = "{now}"\n' if now else "") + settings)
    return folder


class Solved:
    """The plan of a shop that is open Mon-Fri 08:00-16:00. Calling it gives the rows of a query."""

    def __init__(self, folder, now=NOW, **tables):
        self.plan = engine.solve(write(folder, now, **{**WEEKDAYS, **tables}))
        self.warnings = "\n".join(self.plan.warnings)

    def __call__(self, query):
        return self.plan.sql(query).fetchall()

    @property
    def jobs(self):
        return {job: (start, finish) for job, start, finish in self("select job_id, start_at, finish_at from schedule")}

    @property
    def lots(self):
        return dict(self("select lot_id, quantity from lots"))

    @property
    def late(self):
        return dict(self("select product_id, lateness from deliveries where lateness > 0"))


def day(number, hour, minute=0):
    return datetime(2027, 1, number, hour, minute)


def loaded(folder, **tables):
    con = connect()
    plant = load(con, write(folder, **tables))
    assert plant.problems == []
    return Duck(con, Clock(plant.settings)), plant


def problems(db, plant):
    with orders.recipes.named(db, plant):
        return orders.problems(db, plant)


def warnings(db, plant):
    with orders.recipes.named(db, plant):
        return orders.warnings(db, plant)


def exploded(folder, **tables):
    """A function that gives the rows of a query on the exploded plant."""
    db, plant = loaded(folder, **tables)
    assert problems(db, plant) == []
    orders.explode(db, plant)
    return lambda query: db.con.execute(query).fetchall()
