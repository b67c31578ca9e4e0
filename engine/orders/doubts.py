"""Warnings on what the explosion has left out, or could not take as it was given. None of them stops the plan."""

from collections.abc import Iterator

from engine.backends.duck import Duck
from engine.base import wording
from engine.orders.survey import may_have_fresh_uses, settings
from engine.validation.rule import InputRule, doubted
from loaders import Notice, Plant


def _of_wip(name: str, column: str, message: str, *, known: str | None = None) -> InputRule:
    """Returns a rule on a column of wip, whose query is the file `name` in sql/orders/doubts/."""
    return InputRule(f"orders/doubts/{name}", "wip", column, message, known=known)


_WIP = (
    _of_wip(
        "wip_unknown_items",
        "item_id",
        "No routing, bom or item has {value}, so the work order {work_order_id} cannot be planned. Add the item.",
        known="orders/rules/item_names",
    ),
    _of_wip(
        "wip_empty_rows", "quantity", "This row has no work order, item or quantity, so nothing is planned for it."
    ),
    _of_wip(
        "wip_unknown_steps",
        "step",
        "{item_id} has no step {given_step} in {routings}, so {work_order_id} is planned from the start of step "
        "{taken_step}. Give one of its steps.",
    ),
    _of_wip(
        "wip_repeated_steps",
        "work_order_id",
        "This step of {work_order_id} is also in row {other_row_id}. It is planned once, with the most that is done.",
    ),
    _of_wip(
        "wip_shared_ids",
        "work_order_id",
        "{work_order_id} has another item or quantity in row {other_row_id}. Both are planned, this one as {lot_id}. "
        "If they are one work order, keep one row.",
    ),
    _of_wip(
        "wip_over_done",
        "done",
        "{work_order_id} has {done} done, but is for {quantity}. The step counts as finished, with {quantity}. "
        "If more were made, raise the quantity.",
    ),
    _of_wip(
        "wip_out_of_order",
        "done",
        "{work_order_id} has more done at this step than at the one in row {other_row_id}, which comes first. "
        "What each step has left is planned, in the order of the routing.",
    ),
    _of_wip(
        "wip_unknown_elements",
        "element_id",
        "{value} is not in {elements}, so {work_order_id} is planned on the step's usual element.",
        known="validate/element_names",
    ),
    _of_wip(
        "wip_other_elements",
        "element_id",
        "{routings} does not have this step of {work_order_id} on {element_id}. It goes on there, at its usual pace.",
    ),
    _of_wip(
        "wip_future_starts",
        "started_at",
        "{work_order_id} starts after now, so it is not running. It is planned with its setup, and no sooner.",
    ),
    _of_wip(
        "wip_waiting_steps",
        "started_at",
        "{work_order_id} is running here, but has an earlier step to finish. This one goes on after that.",
    ),
    _of_wip(
        "wip_crowded_elements",
        "started_at",
        "{work_order_id} is running on {element_id}, but so is later work, such as that in row {other_row_id}, and no "
        "unit is left. It waits its turn there, with no new setup.",
    ),
    InputRule(
        "orders/doubts/wip_without_now",
        "wip",
        "started_at",
        "{work_order_id} is running, but the plant has no now from which it could go on. Give --now.",
        listed=1,
    ),
    InputRule(
        "orders/doubts/wip_unknown_orders",
        "wip",
        "order_id",
        "{order_id} is not in {orders}, so {work_order_id} serves any order that needs it.",
        listed=1,
    ),
    InputRule(
        "orders/doubts/wip_without_steps",
        "wip",
        None,
        "{work_order_id} has begun, but this row gives no step, so its progress counts for step {taken_step}, which is "
        "the first. Give the step in a column step, or name your header for it under [columns.wip] in plant.toml.",
        listed=1,
    ),
    _of_wip(
        "wip_without_resources",
        "started_at",
        "{work_order_id} is running, but later work has every unit of an operator or tool that it needs. "
        "It waits its turn, with no new setup.",
    ),
    _of_wip(
        "wip_overdue_steps",
        "ready_at",
        "This step of {work_order_id} was to be ready before now, and is not finished. The time that is left is "
        "estimated from the routing. Give the new date, or report the pieces as done.",
    ),
    InputRule(
        "orders/doubts/wip_unknown_ends",
        "wip",
        None,
        "{work_order_id} has finished this step, but nothing says when. So the lag after the step counts from now. "
        "Give the time at which the step ended in the column ready_at.",
        listed=1,
    ),
    _of_wip("wip_unneeded", "work_order_id", "No open order needs {work_order_id}. It is still finished, for stock."),
)
_SKIPPED_BRANCHES = _of_wip(
    "wip_skipped_branches",
    "step",
    "{work_order_id} has no row for step {step}, which is on another branch and has a lower number. That step counts "
    "as finished. If it is not, add a row for it.",
)
_MAYBE_RECEIVED = InputRule(
    "orders/doubts/wip_maybe_received",
    "wip",
    "done",
    "{work_order_id} has finished {done} of {item_id}, and {stock} has some on hand. If these are the same pieces, "
    "they count twice. Add a column received, with how many are booked into stock already, or 0.",
    listed=1,
)
_UNITS = tuple(
    InputRule(
        f"orders/doubts/units_of_{table}",
        table,
        "unit",
        "{item_id} is given in {unit} here, which does not convert to its unit in {items}, so the quantity is taken as "
        "it stands. Give the item a unit of the same kind, or this row the item's.",
    )
    for table in ("orders", "bom", "stock")
)
_LOT_RULES = InputRule(
    "orders/doubts/contrary_lot_rules",
    "items",
    "max_lot",
    "No lot of {item_id} can meet its max_lot along with its min_lot and lot_multiple, so its lots are larger.",
)
_WASTE = InputRule(
    "orders/doubts/wasted_lots",
    "items",
    None,
    "{item_id} cannot wait in stock, and its lot sizes leave {percent}% of it unused. To share its lots among its "
    "parents, give it a lot_period. Or give each parent a lot_multiple that uses whole lots.",
    listed=1,
)
_CALENDARS = InputRule(
    "orders/doubts/item_calendars",
    "items",
    "calendar_id",
    "The calendar {value} has no weekly shift in {shifts}, so the lead time of {item_id} runs on the clock.",
    known="validate/calendar_names",
)
_PHANTOMS = (
    InputRule(
        "orders/doubts/empty_phantoms", "items", "phantom", "{item_id} has no rows in {bom}, so it is no phantom."
    ),
    InputRule(
        "orders/doubts/stocked_phantoms",
        "items",
        "phantom",
        "{item_id} is a phantom, so its stock and its routing are not used. To use them, empty this cell.",
    ),
)


def of_explosion(db: Duck, plant: Plant) -> list[str]:
    """Returns the warnings of an explosion, whose scratch tables must still exist.

    A rule runs only if the plant gives the column that the rule is about.
    """
    rules = [
        rule for rule in (*_UNITS, _LOT_RULES, _CALENDARS, *_PHANTOMS) if plant.gives(rule.table, rule.column or "")
    ]
    of_wip = (_at_given_column(plant, each) for each in _WIP)
    rules += [rule for rule in of_wip if plant.gives("wip", rule.column or "work_order_id")]
    if plant.gives("wip", "step") and plant.gives("routings", "after"):
        rules.append(_SKIPPED_BRANCHES)
    if plant.gives("wip", "done") and not plant.gives("wip", "received"):
        rules.append(_MAYBE_RECEIVED)
    if plant.gives("items", "lot_multiple", "min_lot") and may_have_fresh_uses(plant):
        rules.append(_WASTE)
    return [*_left_out(db, plant), *doubted(db, plant, rules)]


def _at_given_column(plant: Plant, rule: InputRule) -> InputRule:
    """Returns the rule, with ready_at as its column in place of started_at if wip gives no started_at.

    A step with a ready_at is running too.
    """
    is_missing = rule.column == "started_at" and not plant.gives("wip", "started_at")
    return rule._replace(column="ready_at") if is_missing else rule


def _left_out(db: Duck, plant: Plant) -> Iterator[Notice]:
    """Yields a warning each for the order lines, the stock and the work orders that are left out, counted by reason."""
    for name, query, table, columns, noun, fate in (
        ("closed-orders", "closed_lines", "orders", ("status", "delivered"), "line", "left out"),
        ("unusable-stock", "unusable_stock", "stock", ("status", "expires_at"), "row", "not used"),
        (
            "closed-work-orders",
            "closed_work_orders",
            "wip",
            ("status", "received", "scrapped"),
            "work order",
            "left out",
        ),
    ):
        if not plant.gives(table, *columns):
            continue
        if rows := db.rows(f"orders/doubts/{query}", limit=None, **settings(db.clock)):
            total = sum(row["row_count"] for row in rows)
            counted = f"{wording.count(total, noun)} {'is' if total == 1 else 'are'} {fate}"
            reasons = ", ".join(f"{row['row_count']:,} {row['reason']}" for row in rows)
            yield Notice(name, f"{plant.origins[table].name}: {counted}: {reasons}.", table)
