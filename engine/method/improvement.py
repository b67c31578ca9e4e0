"""The bound on the first start, and `--improve` across the parts of a plant."""

from concurrent.futures import CancelledError
from dataclasses import dataclass

import numpy as np

from engine.backends.base import Columns
from engine.base import progress
from engine.base.clock import FAR, NEVER, Clock
from engine.kernels.arrays import filled
from engine.method.parts import Parts
from engine.search.bound.first_start import first_start_bound
from engine.search.budget import Budget
from engine.search.improve import Improvement
from engine.search.replan.steady import Policy
from engine.shop.reading import Part


@dataclass(frozen=True)
class Search:
    objective: str
    budget: Budget


def quick_bound(parts: Parts) -> int:
    return int(parts.db.rows("parts/load_bound")[0]["first_start"])


def bound(parts: Parts) -> int:
    """A first start that no plan with as little lateness can beat."""
    progress.status("Finding a bound")
    parts.apply("bounds", parts.all, _bound_of, ("first_start",))
    return int(parts.db.rows("parts/least_bound")[0]["first_start"])


def _bound_of(part: Part) -> Columns:
    shop, present = part.shop, part.present
    lateness = min(sum((shop.attained(present) - shop.dues.aim).tolist()), FAR)
    return {"first_start": filled(1, first_start_bound(shop, lateness))}


def improve(parts: Parts, search: Search, policy: Policy) -> int:
    """Searches the parts that can still gain, each for its share of the time. Returns the bound."""
    standings, target = parts.db.rows("parts/standings"), bound(parts)
    is_late = any(row["is_late"] for row in standings)
    if search.objective == "first-start":
        standings = [row for row in standings if row["is_late"] or row["first_start"] < target]
    progress.status("Improving")
    step = _Sharing(parts.db.clock, search, policy, NEVER if is_late else target, sum(row["jobs"] for row in standings))
    with search.budget.stopped_by_interrupt():
        parts.replan([row["part"] for row in standings], step.improve)
    return bound(parts) if is_late else target


@dataclass
class _Sharing:
    """Time that one part does not need goes to those after it."""

    clock: Clock
    search: Search
    policy: Policy
    target: int
    jobs_left: int

    def improve(self, part: Part) -> Columns | None:
        shop, present = part.shop, part.present
        if part.previous:
            staying = np.flatnonzero(part.previous.in_freeze(shop, present, self.policy.freeze_until))
            shop, renumber = shop.with_frozen(staying, present)
            present = present._replace(mode=renumber(present.mode))
        share, self.jobs_left = shop.size / self.jobs_left, self.jobs_left - shop.size
        budget = self.search.budget.share(share)
        improvement = Improvement(shop, self.clock, self.search.objective, self.target, budget)
        try:
            return improvement.rows(present, self.policy.when_late)
        except CancelledError:  # It was stopped while it waited for the compiler.
            return None
