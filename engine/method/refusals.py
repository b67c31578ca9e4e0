"""Says why a plant has no plan, with the user's own names and rows."""

from typing import Any

import numpy as np

from engine.backends.base import Backend
from engine.base import wording
from engine.base.clock import DAY
from engine.base.refusal import Refusal
from loaders import Plant, Problem
from loaders.base.names import shown

_MOST_JOBS = 12  # A message names at most this many jobs.
_MOST_STEPS = 100  # How many links are followed from a job, in search of the product that the job serves.
_DECADES = 20 * 365 * DAY  # A longer closure is taken to close its element for good.
_NO_WAY = {
    "no run": "{element} may not pause, and no plan was found in which {job} runs with its other jobs while all that "
    "they hold is open and free. Give the element a min_idle.",
    "too large": "{job} is larger than a load of {element}. Split it, or raise the batch_capacity.",
    "too few units": "{job} needs more units of a resource at once than there are. Add units, or let it hold fewer.",
    "too many ways": "{job} has too many ways to fill its roles. Make resources that are alike one element with units.",
}


_OF_TETHERS = {  # By the kind of refusal, and by whether the tether holds a resource.
    ("not later", True): "{job} is to hold {element} until {later} has finished, but {later} does not come after "
    "{job}. Name a later job or step of the same route.",
    ("hopeless tether", False): "{later} must start within its max_lag after {job}, and no way to do that was found "
    "even in an empty shop. The jobs between them may take too long, they may need the same machine or operator at "
    "once, or their elements may never be open for long enough in a row. Raise the max_lag, or lengthen a shift.",
    ("hopeless tether", True): "{job} is to hold {element} until {later} has finished, and no way to do that was found "
    "even in an empty shop. {later} may wait for more lots than {element} has units, or a max_lag may be too "
    "short. Give {element} more units, make the lots smaller with max_lot, or hold {element} for fewer steps.",
    ("unkept tether", False): "No plan was found in which {later} starts within its max_lag after {job}. Raise the "
    "max_lag, empty a fixed_start on that route, or give a continuous element on that route a min_idle.",
    ("unkept tether", True): "No plan was found in which {job} holds {element} until {later} has finished. Give "
    "{element} more units, empty a fixed_start, or give a continuous element on that route a min_idle.",
}


class Refusals:
    def __init__(self, db: Backend, local: Backend, plant: Plant) -> None:
        self._db = db
        self._local = local
        self._plant = plant

    def of(self, refusal: Refusal) -> Problem:
        """Returns the problem that explains the refusal to the user."""
        if refusal.kind == "never open":
            return self._never_open(refusal.element)
        jobs = self._jobs(refusal.jobs[-_MOST_JOBS:])
        names = [self._named(job) for job in jobs]
        element = shown(self._element(refusal.element)["element_id"]) if refusal.element >= 0 else ""
        match refusal.kind:
            case "clash":
                message = (
                    f"The frozen jobs {', '.join(names[:-1])} and {names[-1]} overlap on {element}, or leave no time "
                    "for the changeover between them. Change or empty one fixed_start."
                )
            case "overdrawn":
                message = (
                    f"The frozen work needs more of {element} at once than there is: {', '.join(names)}. "
                    "Change or empty one fixed_start, or give it more units."
                )
            case "never fits":
                return self._at("jobs", jobs[0]["row_id"], None, self._never_fits(jobs[0]["job_id"], element))
            case "no run" | "too large" | "too few units" | "too many ways":
                message = _NO_WAY[refusal.kind].format(job=names[0], element=element)
                return self._at("jobs", jobs[0]["row_id"], None, message)
            case "not later" | "hopeless tether" | "unkept tether":
                words = {"job": names[-2], "later": names[-1], "element": element}
                message = _OF_TETHERS[refusal.kind, bool(element)].format_map(words)
                return self._at_tether(jobs[-2]["job_id"], jobs[-1]["job_id"], bool(element), message)
            case "unreachable":
                message = (
                    f"{names[1]} is frozen, but no plan was found in which its predecessor {names[0]} finishes in "
                    "time. Move or empty this fixed_start, let the predecessor start earlier, or remove the link."
                )
            case "stranded":
                message = (
                    f"{element} may not pause, and no plan was found in which {names[0]} joins the run of the frozen "
                    f"job {names[-1]}. Give the element a min_idle, or empty this fixed_start."
                )
            case "no block":
                message = (
                    f"{element} may not pause, so its jobs run as one block. But {names[1]} must wait for work "
                    f"that itself waits for {names[0]}. Split it into elements with one equipment_id, "
                    "or give it a min_idle."
                )
                return self._at("elements", self._element(refusal.element)["row_id"], "kind", message)
        return self._at("jobs", jobs[-1]["row_id"], "fixed_start", message)

    def _at_tether(self, job_id: str, later_id: str, is_stay: bool, message: str) -> Problem:
        """Returns a problem that points at the row which gives the stay or the max_lag between the two jobs."""
        [row] = self._db.rows("keys/named_tether", job_id=job_id, later_id=later_id)
        if is_stay:
            return self._at("job_resources", row["stay_row_id"], "until_job", message)
        return self._at("network", row["link_row_id"], "max_lag", message)

    def _never_fits(self, job_id: str, element: str) -> str:
        held = ", ".join(shown(row["element_id"]) for row in self._db.rows("keys/named_resources", job_id=job_id))
        if held:
            return (
                f"{shown(job_id)} can never be done on {element}, which is never open for long enough together with "
                f"what the job holds ({held}). Give them longer shifts in common, with enough units in those shifts."
            )
        return (
            f"{shown(job_id)} can never be done on {element}, which cannot pause a job and is never open for so long. "
            "Lengthen a shift, split the job, or set can_pause to yes."
        )

    def cycle(self, length: int, keys: list[int]) -> Problem:
        """Returns the problem for a cycle of `length` jobs. `keys` has the first jobs of the cycle."""
        ids = [job["job_id"] for job in self._jobs(keys)]
        path = [shown(job_id) for job_id in ids]
        if length > len(ids):
            path.append(f"{length - len(ids):,} more")
        path.append(shown(ids[0]))
        links = self._db.rows("keys/named_link", from_job=ids[0], to_job=ids[1 % len(ids)], limit=1)
        message = f"These jobs form a cycle: {' > '.join(path)}. Remove one of its links."
        return self._at("network", links[0]["row_id"], None, message)

    def _never_open(self, key: int) -> Problem:
        """Returns the problem for the element with this key, which has too little open time for its jobs.

        The element may only have waited for another element that is closed for good. The problem then names that other
        element.
        """
        element = self._element(key)
        wanted = {"element_id": element["element_id"], "decades": _DECADES}
        closures = self._db.rows("validate/lasting_closures", limit=1, **wanted)
        if closures:
            closure = closures[0]
            whose = f" of the calendar {shown(closure['calendar_id'])}" if closure["calendar_id"] else ""
            message = (
                f"This closure{whose} leaves {shown(closure['element_id'])} too little open time for its jobs. "
                "Shorten it, or give the work to another element."
            )
            return self._at("closures", closure["row_id"], "to_at", message)
        if ended := self._out_of_shifts(element["element_id"]):
            return ended
        name = shown(element["element_id"])
        calendar = element["calendar_id"]
        cause = f"The calendar {shown(calendar)} and the closures leave" if calendar else "The closures leave"
        message = f"{cause} {name} too little open time for its jobs. Shorten a closure, or add shifts."
        if calendar and self._plant.gives("shifts", "units"):
            message += f" A job also needs shifts with as many units of {name} as the job holds."
        return self._at("elements", element["row_id"], "calendar_id" if calendar else None, message)

    def beyond_range(self, key: int) -> Problem:
        """Returns the problem for the job with this key, which lies outside the range of a plan."""
        [job] = self._jobs([key])
        message = (
            f"{shown(job['job_id'])} would fall outside {self._range()}. Check its duration, its lags and time_unit."
        )
        return self._at("jobs", job["row_id"], "duration", message)

    def overloaded(self, key: int) -> Problem:
        """Returns the problem for the element with this key, whose work is longer than the range of a plan."""
        element = self._element(key)
        message = f"The jobs of {shown(element['element_id'])} do not fit in {self._range()}. Check their durations."
        return self._at("elements", element["row_id"], None, message)

    def _out_of_shifts(self, element_id: str) -> Problem | None:
        """Returns the problem for an element that jobs need and whose shifts come to an end, or None if there is none.

        The element `element_id` is tried first.
        """
        if not self._db.clock.settings.dated:
            return None
        zone = self._db.clock.settings.timezone or "UTC"
        for ended in self._local.rows("calendars/last_shifts", element_id=element_id, zone=zone):
            jobs = self._db.rows("keys/needing_jobs", element_id=ended["element_id"], limit=1)
            if jobs:
                job = jobs[0]
                others = f" and {wording.count(job['jobs'] - 1, 'more job')}" if job["jobs"] > 1 else ""
                message = (
                    f"The last shift of {shown(ended['element_id'])} is on {ended['last_day']}, which leaves too "
                    f"little open time for {shown(job['job_id'])}{self._purpose(job['job_id'])}{others}. Add later "
                    f"shifts to the calendar {shown(ended['calendar_id'])}, or give the work to another element."
                )
                return self._at("elements", ended["row_id"], "calendar_id", message)
        return None

    def _purpose(self, job_id: str) -> str:
        """Returns text such as " (order A)" for an order or product that the job leads to, or "" if none is found."""
        for _ in range(_MOST_STEPS):
            [step] = self._db.rows("keys/next_step", job_id=job_id)
            if step["product_id"] is not None:
                return f" ({wording.product_noun(self._plant.form)} {shown(step['product_id'])})"
            job_id = step["job_id"]
        return ""

    def _range(self) -> str:
        clock = self._db.clock
        first, last = (wording.number(each // clock.unit) for each in clock.limits)
        return "the range of a plan, " + ("the years 100 to 9900" if clock.settings.dated else f"{first} to {last}")

    def _jobs(self, keys: list[int]) -> list[dict[str, Any]]:
        """Returns the ids and the row of each job, in the order of `keys`. A repeated id gives only its first row."""
        self._db.register("wanted_jobs", {"place": np.arange(len(keys)), "job_key": np.array(keys)})
        first_rows: dict[int, dict[str, Any]] = {}
        for row in self._db.rows("keys/named_jobs"):
            first_rows.setdefault(row["place"], row)
        return list(first_rows.values())

    def _element(self, key: int) -> dict[str, Any]:
        return self._db.rows("keys/named_element", element_key=key)[0]

    def _named(self, job: dict[str, Any]) -> str:
        """Returns the job's id for a message, followed by its row if the job comes from a file."""
        if self._plant.form == "orders":
            return shown(job["job_id"])
        return f"{shown(job['job_id'])} (row {self._plant.origins['jobs'].row(job['row_id'])})"

    def _at(self, table: str, row_id: int, column: str | None, message: str) -> Problem:
        """Returns a problem that points at a row and column of the user's file, if the row is in a file."""
        origin = self._plant.origins[table]
        if row_id >= origin.row_count or (self._plant.form == "orders" and table not in ("elements", "closures")):
            return Problem(message)  # The row was made from the orders, and is in no file.
        return Problem(message, origin.name, origin.row(row_id), column and origin.header(column))
