"""What the plan has chosen for an order or a job to save lateness, and what the planner could still allow."""

from collections.abc import Iterator

from engine.answers.explain.timetable import Timetable
from engine.answers.explain.words import Words
from engine.base.wording import number


def remarks_on(plan: Timetable, name: str, words: Words) -> Iterator[str]:
    """Yields sentences on the choices made for the order or job `name`, and on lines that could ship in parts."""
    for choice, item, lot, route, quantity, saved, saved_order in plan.about_order("choices_made", name):
        amount = f"{number(quantity)} {item}"
        if choice == "part shipment":
            yield f"{amount} ship ahead of the rest of the line, {words.span(saved)} sooner than the whole line would."
            yield "Each part has its share of the line's late_weight."
            continue
        what = "are bought and not made" if choice == "buy" else f"take the route {route}"
        for_whom = f", most of it for the order {saved_order}" if saved_order not in (None, name) else ""
        yield f"The {amount} of the lot {lot} {what}. That saves about {words.span(saved)} of lateness{for_whom}."
    for item, quantity, ready, is_in_time in plan.about_order("possible_parts", name):
        yield (
            f"{number(ready)} of the {number(quantity)} {item} could ship {'on time' if is_in_time else 'now'}. "
            f"To allow that, give the line a min_shipment of {number(ready)} or less in orders."
        )
