"""What the plan's aims add to a job's step: that it is on a later choice, or early to save a changeover."""

from collections import defaultdict
from collections.abc import Collection

from engine.answers.explain.timetable import Timetable


def notes_on(plan: Timetable, keys: Collection[int]) -> dict[int, list[str]]:
    """Sentences for those of these jobs that have any, by key."""
    notes = defaultdict[int, list[str]](list)
    for key, role, element, first_choice in plan.later_choices(keys):
        chosen = element if role is None else f"{element} as {role}"
        notes[key].append(f"{chosen} is a later choice for it. The first choice is {first_choice}.")
    for key, family in plan.early_with_family(keys):
        notes[key].append(f"It starts earlier to run beside its family {family}, which saves a changeover.")
    return dict(notes)
