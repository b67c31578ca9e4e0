"""Small plants in the ERP form, written as lines of CSV."""

from engine import orders
from engine.backends.duck import Duck
from engine.clock import Clock
from engine.database import connect
from loaders import load

HEADERS = {
    "elements": "element_id,kind",
    "orders": "order_id,item_id,quantity,due,priority",
    "routings": "item_id,step,element_id,run_time,setup_time,lag,family",
    "bom": "parent_id,component_id,quantity,step",
    "items": "item_id,lead_time,lot_multiple",
    "stock": "item_id,quantity,available_at",
}
NOW = "2027-01-04 08:00"  # a Monday


def write(folder, now=None, **tables):
    """Each table is a list of lines, which may leave off their last empty cells."""
    folder.mkdir(exist_ok=True)
    for name, lines in {"elements": ["M1", "M2"], **tables}.items():
        commas = HEADERS[name].count(",")
        rows = [line + "," * (commas - line.count(",")) for line in lines]
        (folder / f"{name}.csv").write_text("\n".join([HEADERS[name], *rows, ""]))
    (folder / "plant.toml").write_text('time_unit = "hours"\n' + (f'now = "{now}"\n' if now else ""))
    return folder


def loaded(folder, **tables):
    con = connect()
    plant = load(con, write(folder, **tables))
    assert plant.problems == []
    return Duck(con, Clock(plant.settings)), plant


def exploded(folder, **tables):
    """A function that gives the rows of a query on the exploded plant."""
    db, plant = loaded(folder, **tables)
    assert orders.problems(db, plant) == []
    orders.explode(db, plant)
    return lambda query: db.con.execute(query).fetchall()
