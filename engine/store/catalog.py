"""Every table and view of a plan. This one definition drives their comments and the reference page."""

from engine.store.relation import Column, Relation, table
from engine.store.view_catalog import VIEWS as VIEWS
from loaders.schema import TABLES

INPUTS = tuple(
    Relation(
        "table",
        each.name,
        each.comment,
        tuple(Column(c.name, c.type.value, c.comment, c.since, c.type) for c in each.columns),
        each.since,
    )
    for each in TABLES.values()
)

SETTINGS = table(
    "settings",
    "The plant's settings, and what the plan records about itself. One row per setting.",
    (
        "name",
        "text",
        "time_unit, timezone and now, which may be edited; form, format_version, engine_version, results, stored_as.",
    ),
    ("value", "text", "Its value, or null where it is not set."),
)

RESULTS = (
    table(
        "schedule",
        "The plan. One row per job.",
        ("job_id", "id", "The job."),
        ("element_id", "id", "The element chosen for it."),
        ("unit", "whole number", "Which of the element's identical machines, from 1."),
        ("run", "whole number", "Its unbroken run, from 1 in time order on the element; null if it takes no capacity."),
        ("start_at", "time", "When it starts."),
        ("finish_at", "time", "When it finishes."),
        ("duration", "duration", "Its working time on that element."),
        ("due_at", "time", "The latest finish that its own due dates and the starts of its successors allow."),
        ("earliness", "duration", "Clock time from finish_at to due_at."),
        ("setup_start_at", "time", "When the changeover before it starts; null with none."),
    ),
    table(
        "runs",
        "Work without a pause. One row per unbroken run.",
        ("element_id", "id", "The element."),
        ("unit", "whole number", "Which of its identical machines."),
        ("run", "whole number", "From 1 in time order on the element."),
        ("start_at", "time", "When the run starts."),
        ("finish_at", "time", "When it finishes."),
        ("jobs", "whole number", "How many jobs it has."),
        ("earliness", "duration", "The sum over its jobs."),
        (
            "edd_is_optimal",
            "yes or no",
            "Theorem 4: due-date order has the least earliness. Null if it does not apply.",
        ),
        ("edd_excess_bound", "duration", "Theorem 5: the most earliness that due-date order adds. Null likewise."),
    ),
    table(
        "launches",
        "What to release to the shop, and when. One row per job with no predecessor.",
        ("job_id", "id", "The job."),
        ("element_id", "id", "The element chosen for it."),
        ("start_at", "time", "When it starts."),
    ),
    table(
        "deliveries",
        "Due dates against the plan. One row per row of products.",
        ("product_id", "id", "The product or order."),
        ("job_id", "id", "The job that is due."),
        ("due_at", "time", "When it is due."),
        ("finish_at", "time", "When it finishes."),
        ("earliness", "duration", "Clock time by which it is early, or 0."),
        ("lateness", "duration", "Clock time by which it is late, or 0."),
        ("priority", "whole number", "As given; 1 slips last."),
    ),
    table(
        "summary",
        "The plan's headline figures. One row.",
        ("jobs", "whole number", "How many jobs there are."),
        ("levels", "whole number", "How many levels the backward pass went through."),
        ("products", "whole number", "How many distinct products there are."),
        ("first_start", "time", "The start of the first job."),
        ("last_finish", "time", "The finish of the last job."),
        ("mean_start", "time", "The mean start of the launches."),
        ("sum_of_starts", "number", "The sum of the starts of the launches; null in a dated plant."),
        ("total_earliness", "duration", "The sum over deliveries."),
        ("late_products", "whole number", "How many distinct products are late."),
        ("total_lateness", "duration", "The sum over deliveries."),
        ("first_start_bound", "time", "No plan that meets the same dates starts later."),
        ("objective", "text", "What --improve aimed for; null without it."),
        ("optimal", "yes or no", "Whether the plan is proved to be the best."),
        ("engine_version", "text", "The version of engine that made the plan."),
        ("format_version", "whole number", "The version of the plan's tables."),
    ),
    table(
        "element_hours",
        "Which open hours an element keeps. One row per element that is not always open.",
        ("element_id", "id", "The element."),
        ("hours_key", "whole number", "Its rows in open_hours."),
    ),
    table(
        "open_hours",
        "Shifts less closures, over the plan's days. One row per unbroken open span.",
        ("hours_key", "whole number", "Shared by the elements that keep the same hours."),
        ("open_at", "time", "When it opens."),
        ("close_at", "time", "When it closes."),
    ),
    table(
        "work_orders",
        "What to make, in a plant given as orders. One row per lot.",
        ("work_order_id", "id", "The lot's name."),
        ("item_id", "id", "The item made."),
        ("quantity", "quantity", "How many."),
        ("start_at", "time", "When its first step starts."),
        ("finish_at", "time", "When its last step finishes."),
        ("order_id", "id", "The order that it is made for. What is left of it serves later orders."),
    ),
    table(
        "purchases",
        "What to buy, in a plant given as orders. One row per lot.",
        ("item_id", "id", "The item bought."),
        ("quantity", "quantity", "How many."),
        ("order_at", "time", "When to order it."),
        ("need_at", "time", "When it is needed."),
        ("overdue", "yes or no", "Whether it should already have been ordered, and so makes an order late."),
        ("overdue_by", "duration", "How long before now it had to be ordered for its orders to be on time, or 0."),
        ("order_id", "id", "The order that it is bought for. What is left of it serves later orders."),
        ("job_id", "id", "The job that stands for its lead time."),
    ),
    table(
        "lots",
        "What the orders explode into, in a plant given as orders. One row per lot to make or buy.",
        ("lot_id", "id", "ORDER/ITEM. Its jobs are ORDER/ITEM/STEP."),
        ("order_id", "id", "The first order that needs it."),
        ("item_id", "id", "The item."),
        ("quantity", "quantity", "How many."),
        ("source", "text", "How it is got: routing, lead time or purchase."),
        ("level", "whole number", "The item's deepest place in the bill of materials, from 0 at the top."),
        ("first_job", "id", "The job of its first step."),
        ("last_job", "id", "The job of its last step."),
    ),
    table(
        "order_lines",
        "The job that delivers each line, in a plant given as orders. One row per order, item and due date.",
        ("order_id", "id", "The order."),
        ("item_id", "id", "The item ordered."),
        ("due", "time", "When it is due."),
        ("priority", "whole number", "The most urgent among the rows of orders that it stands for."),
        ("job_id", "id", "The last step of its own lot, or the job that ships it."),
    ),
)

STORED_INPUTS = tuple(each.name for each in (*INPUTS, SETTINGS))
RELATIONS = {each.name: each for each in (*INPUTS, SETTINGS, *RESULTS, *VIEWS)}
