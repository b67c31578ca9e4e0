"""Runs three steps over the parts of a plant: the bound on the first start, `--improve`, and saving changeovers."""

from concurrent.futures import CancelledError
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from functools import partial

from engine.backends.base import Columns
from engine.base import progress
from engine.base.clock import FAR, NEVER, Clock
from engine.kernels.arrays import filled
from engine.method.parts import Parts
from engine.search import changeovers
from engine.search.algorithm import CHANGEOVER
from engine.search.bound.first_start import first_start_bound
from engine.search.budget import Budget
from engine.search.improve import Improvement, show_objective
from engine.search.replan.holding import behind_the_freeze
from engine.search.replan.policy import Policy
from engine.shop.model import Shop
from engine.shop.reading import Part

_WORTH_A_NEW_ORDER = 0.1  # The share of the changeover time that a replan must save to leave the previous order.


@dataclass(frozen=True)
class Search:
    objective: str | None  # With None, the plant's setting decides.
    budget: Budget | None  # The budget of --improve, or None if there is no such search.


def quick_bound(parts: Parts) -> int:
    """Returns a first start that no plan can beat. It comes from the load of the equipment, and takes one query."""
    return int(parts.db.rows("parts/load_bound")[0]["first_start"])


def bound(parts: Parts) -> int:
    """Returns a first start that no plan can beat unless it has more lateness than the present plan."""
    progress.status("Finding a bound")
    parts.apply("bounds", parts.all, _bound_of, ("first_start",))
    return int(parts.db.rows("parts/least_bound")[0]["first_start"])


def _bound_of(part: Part) -> Columns:
    """Returns one row with the bound on the first start of this part."""
    shop = part.shop
    present = part.present
    lateness = min(sum((shop.attained(present) - shop.dues.aim).tolist()), FAR)
    return {"first_start": filled(1, first_start_bound(shop, lateness))}


def improve(parts: Parts, objective: str, budget: Budget, policy: Policy) -> int:
    """Searches each part that can still gain, for the part's share of the budget, and updates the table placed.

    Returns the bound on the first start.
    """
    standings = parts.db.rows("parts/standings")
    target = bound(parts)
    is_late = any(row["is_late"] for row in standings)
    if objective == "first-start":
        standings = [row for row in standings if row["is_late"] or row["first_start"] < target]
    elif objective == CHANGEOVER:
        standings = [row for row in standings if row["is_late"]]
    progress.status("Improving")
    sharing = _Sharing(budget, sum(row["jobs"] for row in standings))
    latest_start = NEVER if is_late else target
    step = partial(_improved, parts.db.clock, objective, latest_start, policy, sharing)
    with budget.stopped_by_interrupt():
        parts.replan([row["part"] for row in standings], step)
    return bound(parts) if is_late else target


def save_changeovers(parts: Parts, budget: Budget | None, policy: Policy) -> None:
    """Plans each part that has a changeover again, for the least changeover time. Updates the table placed."""
    progress.status("Saving changeovers")
    clock = parts.db.clock
    chosen = parts.db.rows("parts/changing_over")
    sharing = _Sharing(budget, sum(row["jobs"] for row in chosen)) if budget else None
    with budget.stopped_by_interrupt() if budget else nullcontext():
        parts.replan([row["part"] for row in chosen], partial(_with_less_changeover, clock, policy, sharing))


@dataclass
class _Sharing:
    """Shares a budget among the parts by their number of jobs. Time that one part leaves goes to the later parts."""

    budget: Budget
    jobs_left: int

    def next_share(self, shop: Shop) -> Budget:
        share = shop.size / self.jobs_left
        self.jobs_left -= shop.size
        return self.budget.share(share)


def _improved(
    clock: Clock, objective: str, target: int, policy: Policy, sharing: _Sharing, part: Part
) -> Columns | None:
    """Searches one part. Returns its new rows of `placed`, or None if the part keeps its present plan."""
    shop, present = behind_the_freeze(part, policy.freeze_until)
    improvement = Improvement(shop, clock, objective, target, sharing.next_share(shop))
    with suppress(CancelledError):  # The search was stopped while it waited for the compiler.
        return improvement.rows(present, policy.when_late)
    return None


def _with_less_changeover(clock: Clock, policy: Policy, sharing: _Sharing | None, part: Part) -> Columns | None:
    """Searches one part for less changeover time. Returns its new rows of `placed`, or None to keep its plan."""
    budget = sharing.next_share(part.shop) if sharing else None
    is_steady = policy.has_saved_changeovers and part.previous is not None and budget is None
    if is_steady and part.previous and not policy.has_relief and part.previous.is_followed_by(part.shop, part.present):
        return None
    shop, present = behind_the_freeze(part, policy.freeze_until)
    shop, present = shop.with_no_later_choice(present)
    max_early = NEVER
    if clock.settings.max_early is not None:
        max_early = min(clock.span_ticks(clock.settings.max_early), FAR)
    with suppress(CancelledError):
        aim = changeovers.changeover_aim(shop, present, part.wanted_at, max_early)
        if budget:
            aim = replace(aim, report=partial(show_objective, clock, aim))
        least_saving = _WORTH_A_NEW_ORDER if is_steady else 0.0
        return changeovers.with_less_changeover(aim, present, budget, least_saving)
    return None
