"""The views of a plan. Each view is made from sql/views/NAME.sql, and may read the views that are listed before it."""

from engine.store.relation import Relation, StoredColumn, view

VIEWS = (
    view(
        "pegging",
        "The products that each job serves. One row per job and product.",
        ("job_id", "id", "The job."),
        ("product_id", "id", "A product or order that is due at this job, or at a later job that depends on this job."),
    ),
    view(
        "element_load",
        "The used and the available working time of each element. One row per element and day, from the first to the "
        "last day on which any job takes capacity. A period of a year or more in which no job takes capacity is left "
        "out. An unlimited element has rows only for the days on which it works.",
        ("element_id", "id", "The element."),
        ("day", "day", "The day, in the plant's time zone."),
        (
            "busy",
            "duration",
            "The open time in which jobs and changeovers hold the element, added up over all its units. A load in an "
            "oven counts once, however many jobs it has.",
        ),
        (
            "available",
            "duration",
            "The element's open time, added up over all its units. The time that other elements with the same "
            "equipment_id use is taken off. Null for an unlimited element.",
        ),
        (
            "utilisation",
            "number",
            "busy divided by available, from 0 to 1. For example, 6 of 8 hours give 0.75. Null if the element is "
            "closed on that day or is unlimited.",
        ),
        ("changeover", "duration", "The part of busy that is spent on changeovers."),
    ),
    view(
        "bottlenecks",
        "The elements in the order of their utilisation over all the days of element_load. One row per element whose "
        "jobs take capacity.",
        ("rank", "whole number", "The element's place in that order. The element with the highest utilisation has 1."),
        ("element_id", "id", "The element."),
        ("busy", "duration", "The sum of element_load.busy over all days."),
        ("available", "duration", "The sum of element_load.available over all days."),
        ("utilisation", "number", "busy divided by available, from 0 to 1."),
        ("changeover", "duration", "The part of busy that is spent on changeovers."),
        ("full_days", "whole number", "On how many days the element's utilisation is at least 0.95."),
        (
            "jobs",
            "whole number",
            "How many jobs take the element's capacity, either as their own element or as a resource.",
        ),
        (
            "earliness",
            "duration",
            "How long the element's jobs finish before they are needed. This is the sum of their schedule.earliness.",
        ),
    ),
    view(
        "dispatch_list",
        "The jobs of each element, in the order of their starts. One row per job, and a further row for each operator "
        "or tool that the job holds.",
        ("element_id", "id", "The machine that does the job, or the operator or tool that the job holds."),
        ("position", "whole number", "The job's place on this element, counted from 1 in the order of the starts."),
        (
            "unit",
            "whole number",
            "Which of the element's identical machines does the job. Null in the row of an operator or tool.",
        ),
        ("job_id", "id", "The job."),
        ("family", "id", "The job's family."),
        (
            "setup_start_at",
            "time",
            "When the changeover before the job starts. Null if there is no changeover, and in the row of an operator "
            "or tool.",
        ),
        ("start_at", "time", "When the job starts on this element."),
        ("finish_at", "time", "When the job finishes on this element."),
        ("duration", "duration", "The job's working time on this element."),
        (
            "due_at",
            "time",
            "The latest time at which the job may finish, given its own due dates and the planned starts of its "
            "successors.",
        ),
        ("frozen", "yes or no", "Whether the job starts at its fixed_start, is running at now, or is finished."),
        StoredColumn(
            "load",
            "whole number",
            "The number of the oven load that the job is in. Null if the job is not in an oven.",
            since=2,
        ),
        StoredColumn("resources", "text", "The operators and tools that the job holds.", since=2),
        StoredColumn("item_id", "id", "The item that the job works on, in a plant given as orders.", since=3),
        StoredColumn("quantity", "quantity", "How many pieces the job works on.", since=3),
        StoredColumn("order_id", "id", "The first order that the pieces are for.", since=3),
        StoredColumn(
            "next_element_id",
            "id",
            "The element to which the pieces go next. Null if the job has no successor.",
            since=3,
        ),
        StoredColumn(
            "ready_at",
            "time",
            "When the pieces and materials for the job are there. Null if the job has no predecessor and no release.",
            since=3,
        ),
        StoredColumn(
            "is_resource",
            "yes or no",
            "Whether this is the row of an operator or tool. In such a row, start_at and finish_at say when the job "
            "holds that operator or tool.",
            since=3,
        ),
        StoredColumn("machine_id", "id", "The job's own element, also in the row of an operator or tool.", since=3),
        StoredColumn("pinned", "yes or no", "Whether the job has a pin that the plan keeps.", since=3),
    ),
    view(
        "reasons",
        "The reason why each job does not start later. One row per job.",
        ("job_id", "id", "The job."),
        (
            "reason",
            "text",
            "One of due date, safety time, late, successor, overlap, next job, changeover, min_idle, run, resource, "
            "shift end, load, max_lag, frozen, margin (for on_time_target), kept and slack.",
        ),
        (
            "other_job",
            "id",
            "The job that keeps this job from starting later, or null. To follow the chain of reasons, read the row "
            "of that job next.",
        ),
        ("product_id", "id", "The product whose due date keeps this job from starting later, or null."),
        StoredColumn(
            "resource_id",
            "id",
            "The operator or tool that other_job needs next, or whose shift ends. Otherwise null.",
            since=2,
        ),
    ),
    view(
        "order_status",
        "Each order line beside its planned finish. One row per row of orders. The view also has all the other "
        "columns of orders, including your own, after the columns below.",
        ("order_id", "id", "The order."),
        ("item_id", "id", "The item ordered."),
        ("quantity", "quantity", "The quantity from orders."),
        ("due", "time", "When the line is due."),
        (
            "is_open",
            "yes or no",
            "Whether the line is still open. For a line that is closed or fully delivered, the columns from finish_at "
            "to cause_id are null.",
        ),
        ("finish_at", "time", "When the line is ready to ship."),
        ("lateness", "duration", "The clock time by which the line is late, or 0."),
        ("on_time", "yes or no", "Whether the plan meets the line's due date."),
        ("order_lateness", "duration", "The largest lateness among all the lines of this order."),
        (
            "on_time_chance",
            "number",
            "The chance that the line is on time, from 0 to 1. Null if the plant has no on_time_target.",
        ),
        ("cause", "text", "The main cause of the line's lateness, as in late_causes. Null if the line is on time."),
        ("cause_id", "id", "The element, item or job that the cause refers to."),
        since=3,
        form="orders",
    ),
    view(
        "stock_projection",
        "The stock of each item over time, in a plant given as orders. One row per movement of stock, in time order.",
        ("item_id", "id", "The item."),
        (
            "moved_at",
            "time",
            "When the movement happens. Stock on hand is shown at now, or at the plan's first start if the plant has "
            "no now.",
        ),
        (
            "movement",
            "text",
            "The kind of movement: on hand, receipt, purchase, work order, co-product, used, delivered or expired.",
        ),
        ("change", "quantity", "How much the movement adds to the stock. It is negative if the movement takes stock."),
        ("balance", "quantity", "The item's stock after the movement."),
        ("safety_stock", "quantity", "The item's safety stock, or 0."),
        ("job_id", "id", "The job that adds or takes the stock."),
        ("order_id", "id", "The first order that the job is for."),
        since=2,
        form="orders",
    ),
    view(
        "actions",
        "What to do about materials, in a plant given as orders, with the most urgent action first. There is one row "
        "per new lot, and one per receipt that should come sooner, later or not at all. There is also one row per "
        "part of an order line that ships before the rest, and one per period in which an item is below its safety "
        "stock.",
        ("action", "text", "One of order, release, expedite, postpone, cancel, ship part and below safety stock."),
        ("act_by", "time", "The latest time at which to act."),
        ("item_id", "id", "The item."),
        (
            "quantity",
            "quantity",
            "How many pieces the action is about. For below safety stock, the largest quantity that is missing in "
            "that period.",
        ),
        ("unit", "text", "The item's unit."),
        ("need_at", "time", "When the pieces should be there. Null for a receipt that you should cancel."),
        (
            "available_at",
            "time",
            "When the receipt or the overdue purchase is expected to arrive, or when the safety stock is full again. "
            "Otherwise null.",
        ),
        ("overdue", "yes or no", "Whether this purchase or receipt is the reason that an order is late."),
        (
            "order_ids",
            "text",
            "The first five orders that the pieces serve, in the order of their due dates. Null if the pieces serve "
            "no order.",
        ),
        ("lot_id", "id", "The new lot. Null if the action is not about a new lot."),
        StoredColumn("route", "id", "The route of the new lot, if its item has several routes.", since=3),
        StoredColumn(
            "why",
            "text",
            "If the action comes from a row of choices, what the plan has chosen and how much lateness that saves. "
            "Otherwise null.",
            since=3,
        ),
        since=2,
        form="orders",
    ),
)


def views_of(form: str | None) -> list[Relation]:
    return [each for each in VIEWS if each.form in (None, form)]
