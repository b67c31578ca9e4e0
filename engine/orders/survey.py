"""What the rules and the explosion both need to know of items, routings and bom."""

from engine import queries
from engine.backends.duck import Duck
from engine.orders.limits import MAX_DEPTH

SURVEY = ("known_items", "shared_steps", "bom_levels")


def survey(db: Duck) -> None:
    """Creates the tables of SURVEY, unless they are there. They last until the explosion has used them."""
    for table in SURVEY:
        query = queries.text(f"orders/{table}", db.clock, max_depth=MAX_DEPTH)
        db.con.execute(f"create table if not exists {table} as {query}")
