"""The planner's pins. A pin never stops a plan. If a pin cannot be kept, it gives way with a warning that says why."""

from typing import Any

import numpy as np

from engine.backends.base import Backend
from engine.base import wording
from engine.base.refusal import Refusal
from engine.kernels.arrays import Ints
from loaders import Notice, Plant, Problem
from loaders.base.names import shown
from loaders.base.problems import SHOWN_PER_KIND

_AS_PLANNED = "pins/planned/pinned_jobs"
_NO_PLAN = "no plan"
_STALE = ("no such job", "begun", "past")
_REMOVE = "Remove the pin."
_SENTENCES = {
    "repeated": "A later row pins the job {pinned_as} too, and only that row counts. Remove one of the two.",
    "no such job": "The plant has no job {job_id}. If the job is finished or cancelled, remove the pin. "
    "Otherwise give the id that the schedule has.",
    "begun": f"{{job_id}} has begun, so the report from the floor counts in place of the pin. {_REMOVE}",
    "frozen": "{job_id} has a fixed_start, which counts in place of the pin. Remove one of the two.",
    "empty": "The pin of {job_id} has no element_id and no start_at, and no previous plan has the job. "
    "Give one of the two.",
    "wrong element": "{job_id} cannot be done on {element_id}, which is neither its element nor an alternative. "
    "{planned} Change or remove the pin.",
    "past": "{job_id} is pinned to {start_at}, which has passed, and the job is not running. {planned} "
    "Change or remove the pin.",
    "before release": "{job_id} is pinned to {start_at}, but its release or its material comes only at {release}. "
    "{planned}",
    "closed": "{job_id} is pinned to {start_at}, but its element or an operator is not open for the job then. "
    "{planned} Add overtime, or move the pin.",
    "changeover": "{job_id} is pinned to {start_at}, which leaves no time after now for its changeover. {planned}",
    "taken": "{job_id} is pinned to {start_at}, but work under way, a frozen job or another pin has its element or "
    "its operator then. {planned}",
    "predecessor": "{job_id} is pinned to {start_at}, but no plan was found in which the steps of its route are done "
    "in time for each other. Another pin on that route may be in the way. {planned}",
    _NO_PLAN: "No plan was found that keeps the pin of {job_id}. {planned}",
}


def find_jobs(db: Backend, plant: Plant, *, has_previous: bool) -> None:
    """Makes the table pinned_jobs. The orders must be exploded already, and any previous plan must be loaded."""
    if not plant.gives("pins"):
        db.create("pins/none/pinned_jobs")
        return
    db.create("pins/pin_targets")
    if has_previous:
        db.create("pins/previous/pin_targets")
    if plant.form == "orders":
        db.create("pins/of_orders/pin_targets")
    db.create("pins/pinned_jobs", has_orders=plant.form == "orders")
    db.drop("pin_targets")


class Pins:
    """Lets pins give way, and reports the pins that are not kept.

    The methods read the tables of keys. The caller must make those tables again after a pin has given way.
    """

    def __init__(self, db: Backend, plant: Plant) -> None:
        self._db = db
        self._plant = plant

    def give_way_to(self, refusal: Refusal) -> bool:
        """Lets the pins that cause the refusal give way. Returns False if the refusal concerns no pin.

        If two pins clash, the pin in the later row stays.
        """
        if not self._plant.gives("pins"):
            return False
        pins = self._db.fetch("pins/in_force")
        number = pins["pin_number"]
        is_fixed = pins["is_fixed"] > 0
        is_named = np.isin(pins["job_key"], refusal.jobs)
        match refusal.kind:
            case "unreachable":
                is_missed = is_fixed & np.isin(pins["job_key"], [refusal.jobs[-1], *refusal.also])
                gives_way = is_missed if is_missed.any() else is_named
                return self._give_way(number[gives_way], "predecessor")
            case "early changeover":
                return self._give_way(number[is_named], "changeover")
            case "clash" | "overdrawn":
                return self._give_way(np.sort(number[is_named & is_fixed])[:1], "taken")
        if not is_named.any() and refusal.kind in ("never open", "stranded", "no block", "no run"):
            is_named = pins["element_key"] == refusal.element
        return self._give_way(np.sort(number[is_named])[:1], _NO_PLAN)

    def give_way_all(self) -> bool:
        """Lets pins give way as a last resort. Returns False if no pin is left in force.

        A pin that has given way may still hold its job to an element. Such pins give way completely first. If there is
        no such pin, all pins give way.
        """
        if not self._plant.gives("pins"):
            return False
        pins = self._db.fetch("pins/in_force")
        number = pins["pin_number"]
        return self._give_way(number[pins["has_given_way"] > 0], _NO_PLAN) or self._give_way(number, _NO_PLAN)

    def write_outcomes(self) -> None:
        """Gives the table pinned_jobs its final form, from the table placed. No further plan can be made after this."""
        if self._plant.gives("pins"):
            self._db.create(_AS_PLANNED)

    def refuse_early_changeovers(self) -> None:
        """Raises Refusal if the changeover of a pinned job would have to start before now.

        Only the table placed shows which changeover a pinned job needs.
        """
        keys = self._db.fetch("pins/early_changeovers")["job_key"]
        if len(keys):
            raise Refusal("early changeover", keys)

    def warnings(self) -> list[str]:
        """Returns warnings about the pins that are not kept. The table placed must exist."""
        rows = self._db.rows((_AS_PLANNED, "pins/problems")) if self._plant.gives("pins") else []
        stale = [row for row in rows if row["problem"] in _STALE]
        not_kept = [row for row in rows if row["problem"] not in _STALE]
        return [*self._notices("stale-pins", stale), *self._notices("pins-not-kept", not_kept)]

    def _give_way(self, numbers: Ints, problem: str) -> bool:
        """Records in pinned_jobs that the pins with these numbers give way. Returns False if `numbers` is empty."""
        if not len(numbers):
            return False
        self._db.register("yielding_pins", {"pin_number": numbers})
        self._db.create("pins/yielded/pinned_jobs", problem=problem)
        self._db.drop("yielding_pins")
        return True

    def _notices(self, name: str, rows: list[dict[str, Any]]) -> list[str]:
        """Returns a warning called `name` for each of the first rows, and one warning that counts the other rows."""
        origin = self._plant.origins["pins"]
        problems = [
            Problem(_sentence(row), origin.name, origin.row(row["pin_number"] - 1)) for row in rows[:SHOWN_PER_KIND]
        ]
        rest = len(rows) - len(problems)
        if rest:
            message = f"The table pinned_jobs lists {wording.count(rest, 'more such pin')}."
            problems.append(Problem(message, origin.name))
        return [Notice(name, str(each), "pins") for each in problems]


def _sentence(row: dict[str, Any]) -> str:
    """Returns the text that says why the pin in this row of `sql/pins/problems.sql` is not kept."""
    words = {name: shown(row[name] or "") for name in ("pinned_as", "job_id", "element_id", "planned_element_id")}
    times = ("start_at", "release", "planned_start_at")
    words |= {name: wording.moment(row[name]) for name in times if row[name] is not None}
    words.setdefault("start_at", "its start in the previous plan")
    planned = f"It is planned for {words.get('planned_start_at')} on {words['planned_element_id']}."
    return _SENTENCES[row["problem"]].format(planned=planned, **words)
