"""Nets the items, one level of the bill of materials at a time.

An item lies below all its parents, so all the needs for the item are known when the item is netted.
"""

from functools import cached_property

from engine.backends.duck import Duck
from engine.orders.limits import Limits
from engine.orders.netting import Walk
from engine.orders.netting.sizing import TooManyLots
from engine.orders.survey import may_have_fresh_uses, span_ticks
from loaders import InputError, Plant


class Levels:
    """The levels of one explosion. `from_the_top` has one row of sql/orders/net/levels.sql for each level."""

    def __init__(self, db: Duck, plant: Plant, has_previous: bool) -> None:
        self._db = db
        self._plant = plant
        self.has_previous = has_previous
        if has_previous:
            db.create("orders/previous/lot_fates")
            for table in ("claims", "new_orders", "old_leftovers"):
                db.append(table, f"orders/previous/{table}")
            self._walk_items_of("claims")
        self.from_the_top = db.rows("orders/net/levels")
        self._has_recipes = plant.offers_ways
        self.has_co_products = bool(db.con.execute("from given_outputs limit 1").fetchall())

    def flatten_phantoms(self) -> None:
        """Changes item_uses so that the components of each phantom go straight to the phantom's parents."""
        for level in reversed(self.from_the_top):
            if level["phantoms"]:
                self._db.create("orders/given/phantoms/item_uses", **level)

    def find_fresh_uses(self) -> None:
        """Fills fresh_uses with the uses of components that cannot wait in stock.

        Such a component gets separate lots for each parent. Only the walk can size those lots.
        """
        if may_have_fresh_uses(self._plant):
            self._db.append("fresh_uses", "orders/given/fresh_uses")
            self._walk_items_of("fresh_uses")
            self.from_the_top = self._db.rows("orders/net/levels")

    def net(self) -> None:
        """Nets all the levels from the top down. Fills the tables needs, lot_sizes, lot_outputs and takes."""
        db = self._db
        limits = Limits(self._db, self._plant)
        last_lot = 0
        for level in self.from_the_top:
            db.append("needs", "orders/net/needs", **level)
            walked_lot = self._walked(level["level"], last_lot, limits) if level["walked_items"] else last_lot
            item_count = level["last_item"] - level["first_item"] + 1
            if level["walked_items"] < item_count:
                db.append("lot_sizes", "orders/net/lot_sizes", last_lot=walked_lot, **level)
            if self._has_recipes:
                db.execute("orders/net/chosen_recipes", **level)
            if self.has_co_products:
                db.append("lot_outputs", "orders/net/lot_outputs", **level)
            last_lot += limits.admit(level)
        db.append("takes", "orders/net/takes")

    def net_again(self) -> None:
        """Throws away the results of netting, and nets again. The items in the table contests are now walked too."""
        self._db.con.execute("truncate needs; truncate lot_sizes; truncate lot_outputs; truncate takes")
        self._walk_items_of("contests")
        self.from_the_top = self._db.rows("orders/net/levels")
        self.net()

    def admit_splits(self) -> None:
        Limits(self._db, self._plant).admit_splits(self.from_the_top)

    def admit_steps(self) -> None:
        Limits(self._db, self._plant).admit_steps()

    def _walk_items_of(self, table: str) -> None:
        """Marks the items that have a row in this table as walked."""
        self._db.con.execute(f"update item_rules set is_walked = true where item_key in (select item_key from {table})")

    def _walked(self, level: int, last_lot: int, limits: Limits) -> int:
        """Nets the walked items of the level, with lot keys after `last_lot`. Returns the last key that is in use."""
        try:
            return self._walk.net(level, last_lot)
        except TooManyLots as error:
            raise InputError(limits.too_many_lots(error.item_key)) from None

    @cached_property
    def _walk(self) -> Walk:
        return Walk(self._db, span_ticks(self._db.clock, self._plant.settings.receipt_wait), self.has_previous)
