"""What the plan's aims and the planner's decisions add to a job's step, such as a later choice, a pin or overtime."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from engine.answers.explain.timetable import Timetable
from engine.answers.explain.words import Words


def notes_on(plan: Timetable, keys: Collection[int], words: Words) -> dict[int, list[str]]:
    """Returns the notes on the jobs with these keys, as sentences by key. A job with no note is left out."""
    notes = defaultdict[int, list[str]](list)
    for key, role, element, first_choice in plan.later_choices(keys):
        chosen = element if role is None else f"{element} as {role}"
        notes[key].append(f"{chosen} is a later choice for it. The first choice is {first_choice}.")
    for key, family in plan.early_with_family(keys):
        notes[key].append(f"It starts earlier to run beside its family {family}, which saves a changeover.")
    for pin in plan.pins(keys):
        if pin.problem:
            notes[pin.job_key].append("Its pin is not kept in full. The warnings of the solve say why.")
        elif not pin.is_fixed and pin.element_id:
            notes[pin.job_key].append(f"A pin holds it to {pin.element_id}.")
    for key, since, until, elements in plan.overtime(keys):
        notes[key].append(f"It uses the overtime of {elements}, from {words.at(since)} to {words.at(until)}.")
    for key in keys:
        notes[key] += _of_process(plan, key, words)
    return {key: own for key, own in notes.items() if own}


def _of_process(plan: Timetable, key: int, words: Words) -> Iterator[str]:
    """Yields sentences on the max_lags, the stays and the crews of the job with this key."""
    for tether in (each for each in plan.process.tethers.get(key, ()) if each.later_key == key):
        earlier = plan.names([tether.earlier_key])[tether.earlier_key]
        within = f"within {words.span(tether.max_lag)}" if tether.max_lag else "at once"
        yield f"By its max_lag, it must start {within} after {earlier} has finished."
    for stay in plan.process.stays.get(key, ()):
        yield f"It holds {stay.element_id} until {stay.until_job} has finished, at {words.at(stay.until)}."
    for crew in (each for each in plan.process.crew_sizes.get(key, ()) if each.leaves_out_shifts):
        yield f"It works only in the shifts in which {crew.element_id} has at least {crew.size} units."
