"""A recipe is one way to get an item: one of its routes, or buying it.

The explosion treats each further recipe as an item of its own, with an id such as `P (route B)`. Netting sizes the lots
of the real item, and a lot for which another recipe is chosen then takes the steps and the components of that recipe.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from engine.backends.duck import Duck
from loaders import Plant

_TABLES = ("recipes", "step_holds")


@contextmanager
def named(db: Duck, plant: Plant) -> Iterator[None]:
    """Within the block, the tables recipes and step_holds exist, and routings has the ids of the recipes as items."""
    has_routes = plant.gives("routings", "route")
    db.create("orders/recipes/recipes")
    if has_routes:
        db.execute("orders/recipes/name_routes")
    try:
        db.create("orders/recipes/step_holds")
        yield
    finally:
        if has_routes:
            db.execute("orders/recipes/restore_routes")
        db.drop(*_TABLES)
