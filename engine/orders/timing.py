"""Estimates times for netting, before there is a schedule. The estimates use lead times and routings, and no queues."""

from engine.backends.duck import Duck
from engine.base import queries
from engine.base.clock import DAY
from engine.orders.hours import LONGEST_LOOK, create_open_spans
from engine.orders.levels import Levels
from engine.orders.survey import settings
from loaders import Plant

_SET_SURE_AT = "update lot_times set sure_at = {value} from ({query}) as found where lot_times.lot_key = found.lot_key"
_LATER = "greatest(lot_times.sure_at, found.sure_at)"
_MACHINE_WORK = "orders/times/machine_work"
_LATE_LINES = "from line_times where ready_at > due_at limit 1"
_NEW_ORDERS = "from new_orders limit 1"
_LATE_NEW_ORDERS = "from line_times semi join new_orders using (order_key) where ready_at > due_at limit 1"
_NETTED = ("claims", "contests", "needs", "lot_sizes", "lot_outputs", "takes", "lot_times")  # The state of one netting.
_CLEARLY_LESS = 0.9  # A new netting is clearly better if it has at most this share of the lateness.
_LATER_LINES = """
    from line_times inner join first_line_times as first using (order_key, step_key)
    where line_times.ready_at > first.ready_at limit 1"""
_MADE_CONTESTS = """
    from contests inner join item_rules using (item_key) where urgency is not null and source <> 'purchase' limit 1"""


class Timing:
    """Estimates the times of steps, items and lots. Each estimate is made only for a plant that needs the estimate."""

    TABLES = (
        *("step_times", "item_times", "lot_times", "line_times", "first_line_times", "take_times", "take_limits"),
        *("contests", "lead_calendars", "lead_spans", "hurried", "scarce_users"),
        *(f"kept_{table}" for table in _NETTED),
    )

    def __init__(self, db: Duck, plant: Plant, levels: Levels) -> None:
        self._db = db
        self._plant = plant
        self._levels = levels
        self._has_steps = False
        self._has_items = False

    def before_netting(self) -> None:
        """Makes the estimates for the netting rules that ask when a need falls, or how long a new lot would take."""
        plant = self._plant
        has_waits = plant.settings.receipt_wait is not None or self._levels.has_co_products
        if has_waits or plant.gives("items", "safety_stock"):
            self._time_items()
        elif plant.settings.lot_period or plant.gives("items", "lot_period") or plant.gives("stock", "expires_at"):
            self._time_steps()

    def after_netting(self) -> None:
        """Dates the lots that go into stock, and nets again if a supply would do more good elsewhere."""
        db = self._db
        plant = self._plant
        has_now = db.clock.now is not None
        if not (plant.gives("wip") or plant.gives("items", "safety_stock") or (has_now and plant.gives("stock"))):
            return
        [occasions] = db.rows("orders/times/occasions")
        is_dated = plant.settings.receipt_wait is not None or plant.gives("stock", "expires_at")
        may_move = has_now and (occasions["has_shared_supplies"] or is_dated)
        if occasions["has_stock_lots"] or may_move or plant.gives("items", "safety_stock"):
            self._time_lots()
        if has_now and plant.gives("items", "safety_stock"):
            self._hurry_orders()
        if may_move:
            db.create("orders/times/line_times")
            if self._finds(_LATE_LINES) or self._finds(_NEW_ORDERS):
                self._move_supplies()
            if self._finds(_NEW_ORDERS) and self._is_a_new_order_late():
                self._try_afresh()
        if has_now and db.rows("orders/times/occasions")[0]["has_stock_lots"]:
            self._date_stock_lots()

    def _hurry_orders(self) -> None:
        """Nets again if pieces for a safety stock would make an order late, so that those pieces get a separate lot."""
        self._db.create("orders/times/line_times")
        self._db.create("orders/times/scarce_users")
        self._db.append("hurried", (_MACHINE_WORK, "orders/times/crowded_lots", "orders/times/hurried"))
        if self._finds("from hurried limit 1"):
            self._net_again()

    def _date_stock_lots(self) -> None:
        """Sets lot_times.sure_at of the lots for stock.

        A lot for stock must be a product, so it needs a due date. The lot should be able to meet that date without
        delaying any order.
        """
        db = self._db
        clock = self._db.clock
        query = queries.text((_MACHINE_WORK, "orders/times/behind_queues"), clock)
        db.con.execute(_SET_SURE_AT.format(query=query, value=_LATER))
        if clock.now is not None and self._plant.gives("items", "calendar_id") and clock.settings.dated:
            db.create("orders/times/lead_calendars")
            create_open_spans(db, "lead_spans", "lead_calendars", clock.now - DAY, clock.now + LONGEST_LOOK)
            query = queries.text("orders/times/first_arrivals", clock)
            db.con.execute(_SET_SURE_AT.format(query=query, value="found.sure_at"))

    def _move_supplies(self) -> None:
        """Nets again so that late orders get the supplies that other orders can do without.

        When a made item changes hands, the needs for its components move too. If that makes any order line later, only
        bought items change hands.
        """
        db = self._db
        self._time_items()
        db.create("orders/times/take_times")
        for level in self._levels.from_the_top:
            db.append("take_limits", "orders/times/take_limits", **level)
        self._find_contests(with_made=True)
        if not self._finds("from contests limit 1"):
            return
        self._net_again()
        if self._finds(_MADE_CONTESTS):
            db.con.execute("alter table line_times rename to first_line_times")
            db.create("orders/times/line_times")
            if self._finds(_LATER_LINES):
                self._find_contests(with_made=False)
                self._net_again()

    def _try_afresh(self) -> None:
        """Nets again without the claims of the previous plan, and keeps the result if it is clearly less late.

        A rush order may need the supplies that other orders had.
        """
        as_before = self._lateness()
        con = self._db.con
        con.execute(";".join(f"create table kept_{table} as from {table}" for table in _NETTED))
        con.execute("truncate claims; truncate contests")
        self._net_again()
        self._db.create("orders/times/line_times")
        if self._lateness() > _CLEARLY_LESS * as_before:
            con.execute(";".join(f"create or replace table {table} as from kept_{table}" for table in _NETTED))

    def _is_a_new_order_late(self) -> bool:
        self._db.create("orders/times/line_times")
        return self._finds(_LATE_NEW_ORDERS)

    def _lateness(self) -> int:
        """Returns the estimated lateness of all the order lines together, in ticks."""
        [(total,)] = self._db.con.execute("select sum(ready_at - due_at) from line_times").fetchall()
        return total or 0

    def _find_contests(self, *, with_made: bool) -> None:
        """Refills contests, which says who gives up a supply and who gets it. Made items count only `with_made`."""
        self._db.con.execute("truncate contests")
        self._db.append("contests", "orders/times/contests", with_made=with_made, **settings(self._db.clock))

    def _net_again(self) -> None:
        self._levels.net_again()
        self._db.con.execute("truncate lot_times")
        self._time_lots()

    def _time_steps(self) -> None:
        if not self._has_steps:
            self._has_steps = True
            if self._plant.gives("shifts") and not self._plant.gives("items", "calendar_id"):
                self._db.append("open_weeks", "orders/given/open_weeks")
            self._db.append("step_times", "orders/times/step_times")

    def _time_items(self) -> None:
        if not self._has_items:
            self._has_items = True
            self._from_the_bottom("item_times")

    def _time_lots(self) -> None:
        self._from_the_bottom("lot_times")

    def _from_the_bottom(self, table: str) -> None:
        """Fills item_times or lot_times, level by level from the bottom of the bill of materials."""
        self._time_steps()
        for level in reversed(self._levels.from_the_top):
            self._db.append(table, f"orders/times/{table}", **level)

    def _finds(self, query: str) -> bool:
        """Whether the query has any row."""
        return bool(self._db.con.execute(query).fetchall())
