"""The views of a plan. Each is made from sql/views/NAME.sql, and may read those before it."""

from engine.store.relation import view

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
        "job takes capacity. An unlimited element has rows for the days on which it works.",
        ("element_id", "id", "The element."),
        ("day", "day", "The day, in the plant's time zone."),
        ("busy", "duration", "Working time of its jobs and their changeovers, over all units."),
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
        ("jobs", "whole number", "How many jobs take its capacity."),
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
    ),
    view(
        "reasons",
        "Why a job does not start later. One row per job.",
        ("job_id", "id", "The job."),
        (
            "reason",
            "text",
            "due date, safety time, late, successor, next job, changeover, min_idle, run, frozen, kept or slack.",
        ),
        ("other_job", "id", "The job that holds it, whose own row is the next step of the chain; or null."),
        ("product_id", "id", "The product whose date holds it; or null."),
    ),
)
