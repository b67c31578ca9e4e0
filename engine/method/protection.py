"""Serves `on_time_target` for the whole plant at once: moves starts earlier, and gives each delivery its chance."""

from typing import NamedTuple

import numpy as np

from engine.backends.base import Backend
from engine.base import progress
from engine.base.clock import MILLION
from engine.kernels.arrays import Flags, filled
from engine.method.parts import Parts
from engine.method.uncertainty import read_uncertainty, spread_of
from engine.search.protect.margins import Margins
from engine.search.protect.outset import Outset, first_steps
from engine.search.protect.parameters import CAUTION
from engine.search.protect.protecting import Family, Judge, least_cautious
from engine.search.protect.stream import Stream
from engine.search.protect.working_ahead import WorkingAhead
from engine.search.replan.holding import behind_the_freeze, kept_jobs
from engine.search.replan.policy import Policy
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.reading import Part
from engine.shop.rows import rows_of
from engine.shop.schedule import Schedule
from engine.shop.simulation.variation import Variation

TABLE = "chances"
RESULTS = ("first_steps",)


class Protected(NamedTuple):
    """The schedule with its margins, and the judge that can work out the chances of that schedule."""

    judge: Judge
    schedule: Schedule
    is_first_step: Flags
    has_moved: bool


def protect(parts: Parts, policy: Policy, stream: Stream | None, *, saves_changeovers: bool) -> Protected:
    """Moves the jobs of the table placed earlier, to reach the on_time_target. Returns the schedule and its judge."""
    progress.status("Working out the margins")
    db = parts.db
    part = parts.whole()
    uncertainty = read_uncertainty(db, spread_of(db.clock.settings))
    shop, present = _open_to_change(part, policy)
    later_steps = db.fetch("protect/later_steps")["job_key"] if part.previous else filled(0)
    variation = Variation(shop, present, uncertainty)
    is_first_step = first_steps(part.shop, np.isin(shop.key, later_steps))
    if part.previous:
        is_kept = kept_jobs(part.shop, part.previous, policy.freeze_until).jobs
    else:
        is_kept = np.zeros(shop.size, bool)
    outset = Outset(shop=shop, present=present, variation=variation, is_first_step=is_first_step, is_kept=is_kept)
    family: Family = WorkingAhead(outset, stream, keeps_order=saves_changeovers) if stream else Margins(outset)
    judge = Judge(shop, uncertainty, family.execution)
    least_gain = CAUTION.least_gain_in_replans if part.previous else CAUTION.least_gain
    target = float(db.clock.settings.on_time_target or 0)
    schedule = present if _has_no_news(part, policy) else least_cautious(family, judge, target, least_gain).schedule
    has_moved = schedule is not present
    if has_moved:
        backward = Placer.backward(shop, shop.attained(schedule))
        backward.load(schedule)
        db.register("planned", rows_of(backward, shop.attained(schedule)))
        parts.take_planned()
    return Protected(judge, schedule, outset.is_first_step, has_moved)


def read_again(protected: Protected, parts: Parts, policy: Policy) -> Protected:
    """Returns `protected` with the schedule that the table placed has now, after another step has moved jobs."""
    shop, schedule = _open_to_change(parts.whole(), policy)
    return protected._replace(judge=protected.judge._replace(shop=shop), schedule=schedule)


def write_chances(db: Backend, protected: Protected | None) -> float | None:
    """Makes the table chances, and with a target also the tables of RESULTS.

    Returns the share of the products that will be on time. `protected` and the result are None if there is no target.
    """
    if protected is None:
        db.register(TABLE, dict.fromkeys(("job_key", "due", "chance"), filled(0)))
        return None
    progress.status("Working out the chances")
    shop = protected.judge.shop
    chances = protected.judge.chances(protected.schedule)
    millionths = (chances.of_dues * MILLION).round().astype(np.int64)
    job_key, due, chance = np.unique([shop.key[shop.dues.job], shop.dues.at, millionths], axis=1)
    db.register(TABLE, {"job_key": job_key, "due": due, "chance": chance})
    db.register("first_keys", {"job_key": shop.key[protected.is_first_step]})
    db.create("protect/first_steps")
    db.drop("first_keys")
    return chances.share


def _has_no_news(part: Part, policy: Policy) -> bool:
    """Returns whether the previous plan has already worked out its margins for exactly this plant.

    New runs of the simulation would then only move jobs by chance.
    """
    if not part.previous or not policy.has_same_risks or policy.has_relief:
        return False
    shop = part.shop
    has_same_dues = bool((shop.due_by_job(shop.dues.aim) == part.previous.due).all())
    has_new_overtime = shop.floor.usual_calendars is not None
    return has_same_dues and part.previous.is_followed_by(shop, part.present, or_bettered=has_new_overtime)


def _open_to_change(part: Part, policy: Policy) -> tuple[Shop, Schedule]:
    """Returns the variant of the shop in which margins may move jobs, and the present schedule in that variant.

    The jobs within the freeze stay where they are, and no job takes a later choice for the sake of a margin.
    """
    shop, present = behind_the_freeze(part, policy.freeze_until)
    return shop.with_no_later_choice(present)


def read_stream(db: Backend) -> Stream | None:
    """Returns the stream of new orders that the replans have seen, or None if no more orders can be expected.

    Call this only in a replan.
    """
    arrivals = db.fetch("protect/notices")
    [open_products] = db.rows("protect/open_products")
    return Stream.of(arrivals["notice"], int(arrivals["watched"].max(initial=0)), open_products["products"])
