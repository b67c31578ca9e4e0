"""The views of a plan. Each is made from sql/views/NAME.sql, and may read those before it."""

from engine.store.relation import Relation, StoredColumn, view

VIEWS = (
    view(
        "pegging",
        "Which products a job serves. One row per job and product that it leads to.",
        ("job_id", "id", "The job."),
        ("product_id", "id", "A product or order that is due at this job, or at one that follows from it."),
    ),
    view(
        "element_load",
        "Working time, used and available. One row per element and day, from the first to the last day on which any "
        "job takes capacity, but for a year or more in which none does. An unlimited element has rows for the days on "
        "which it works.",
        ("element_id", "id", "The element."),
        ("day", "day", "The day, in the plant's time zone."),
        ("busy", "duration", "Open time in which jobs and changeovers hold it, over all units. A load counts once."),
        (
            "available",
            "duration",
            "Open time over all units, less what other elements of its equipment take. Null if it is unlimited.",
        ),
        ("utilisation", "number", "busy / available, from 0 to 1. Null if it is closed or unlimited."),
        ("changeover", "duration", "The part of busy that goes on changeovers."),
    ),
    view(
        "bottlenecks",
        "Where capacity is short, over the days of element_load. One row per element whose jobs take capacity.",
        ("rank", "whole number", "1 for the highest utilisation."),
        ("element_id", "id", "The element."),
        ("busy", "duration", "The sum over element_load."),
        ("available", "duration", "The sum over element_load."),
        ("utilisation", "number", "busy / available, from 0 to 1."),
        ("changeover", "duration", "The part of busy that goes on changeovers."),
        ("full_days", "whole number", "Days on which its utilisation is at least 0.95."),
        ("jobs", "whole number", "How many jobs take its capacity, as their element or as a resource."),
        ("earliness", "duration", "The sum over those jobs: how long they finish before they are needed."),
    ),
    view(
        "dispatch_list",
        "What each element does, in order. One row per job.",
        ("element_id", "id", "The element."),
        ("position", "whole number", "From 1, in order of start on the element."),
        ("unit", "whole number", "Which of its identical machines."),
        ("job_id", "id", "The job."),
        ("family", "id", "The job's family."),
        ("setup_start_at", "time", "When the changeover before it starts; null with none."),
        ("start_at", "time", "When it starts."),
        ("finish_at", "time", "When it finishes."),
        ("duration", "duration", "Its working time."),
        ("due_at", "time", "The latest finish that its own due dates and the starts of its successors allow."),
        ("frozen", "yes or no", "Whether it has a fixed_start, or is running at now or finished."),
        StoredColumn("load", "whole number", "Its load, in an oven.", since=2),
        StoredColumn("resources", "text", "The operators and tools that it holds.", since=2),
    ),
    view(
        "reasons",
        "Why a job does not start later. One row per job.",
        ("job_id", "id", "The job."),
        (
            "reason",
            "text",
            "due date, safety time, late, successor, overlap, next job, changeover, min_idle, run, resource, "
            "shift end, load, frozen, margin (for on_time_target), kept or slack.",
        ),
        ("other_job", "id", "The job that holds it, whose own row is the next step of the chain; or null."),
        ("product_id", "id", "The product whose date holds it; or null."),
        StoredColumn("resource_id", "id", "What the other job takes next, or whose shift ends; or null.", since=2),
    ),
    view(
        "stock_projection",
        "Each item's balance over time, in a plant given as orders. One row per movement, in order.",
        ("item_id", "id", "The item."),
        ("moved_at", "time", "When. Stock on hand stands at now, or with no now at the plan's first start."),
        ("movement", "text", "on hand, receipt, purchase, work order, used, delivered or expired."),
        ("change", "quantity", "What it adds, or below 0 what it takes."),
        ("balance", "quantity", "The stock after it."),
        ("safety_stock", "quantity", "The item's, or 0."),
        ("job_id", "id", "The job that gives or takes it."),
        ("order_id", "id", "The first order that this job is for."),
        since=2,
        form="orders",
    ),
    view(
        "actions",
        "What to do about materials, most pressing first, in a plant given as orders. One row per new lot, per "
        "receipt that should come sooner, later or not at all, and per time that an item is below its safety stock.",
        ("action", "text", "order, release, expedite, postpone, cancel, or below safety stock."),
        ("act_by", "time", "When to do it at the latest."),
        ("item_id", "id", "The item."),
        ("quantity", "quantity", "How many; for a safety stock, the most that is lacking."),
        ("unit", "text", "The item's unit."),
        ("need_at", "time", "When it should be there; null for a receipt to cancel."),
        ("available_at", "time", "When a receipt, an overdue purchase or a full safety stock is expected; or null."),
        ("overdue", "yes or no", "Whether it is what makes an order late."),
        ("order_ids", "text", "The first five orders that it serves, by due date; null if it serves none."),
        ("lot_id", "id", "The new lot; otherwise null."),
        since=2,
        form="orders",
    ),
)


def views_of(form: str | None) -> list[Relation]:
    return [each for each in VIEWS if each.form in (None, form)]
