"""A saw and its operator who work from 08:00 to 16:00 on weekdays. The plans are worked by hand."""

import engine
from tests.support.plants import Plant, Result, at, element

DAYS = [("day", "Mon-Fri", "08:00", "16:00")]
SATURDAY = (at("Sat 08:00"), at("Sat 16:00"))

# The saw has 40 h this week, and 44 h of work. A is done on Wednesday at 12:00, and B on Monday at 12:00, 44 h late.
SHORT = Plant(
    time_unit="hours",
    now=at("Mon 08:00"),
    elements=[element(name, calendar_id="day") for name in ("Saw", "Ann", "Drill")],
    shifts=DAYS,
    orders=[("A", "BOX", 20, at("Wed 12:00")), ("B", "BOX", 24, at("Sat 16:00")), ("C", "PEG", 1, at("Fri 16:00"))],
    routings=[("BOX", 10, "Saw", 1), ("PEG", 10, "Drill", 1)],
    step_resources=[("BOX", 10, "Ann")],
)

# With no pin, the order is cut on Thursday from 12:00 to 14:00, and then drilled until 16:00.
CALM = Plant(
    time_unit="hours",
    now=at("Mon 08:00"),
    elements=[element(name, calendar_id="day") for name in ("Saw", "Old saw", "Drill")],
    shifts=DAYS,
    orders=[("A", "BOX", 2, at("Thu 16:00"))],
    routings=[("BOX", 10, "Saw", 1), ("BOX", 10, "Old saw", 2), ("BOX", 20, "Drill", 1)],
)


def replanned(plant, folder, db, **options):
    return Result(engine.solve(plant.write(folder), previous=db, **options))


def finishes(plan):
    rows = plan.sql("select product_id, due_at, max(greatest(finish_at, due_at)) from deliveries group by all")
    return {(product, due): finish for product, due, finish in rows.fetchall()}
