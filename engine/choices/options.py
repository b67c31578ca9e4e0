"""Holds the jobs of all recipes side by side in memory, and measures the lateness with one way for each lot."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.backends.duck import Duck
from engine.base.clock import NEVER
from engine.base.refusal import Refusal
from engine.choices.parameters import TRIALS
from engine.kernels.arrays import Flags, Ints, Numbering, filled, most_by
from engine.method.planner import Planner
from engine.search.repair import by_rules, lateness_aim, quick_budget
from engine.shop.limits import refuse_hopeless_tethers
from engine.shop.model import Shop
from engine.shop.network import Network
from engine.shop.reading import ShopRows, shop_of
from engine.shop.rules.blocks import new_blocks
from engine.shop.schedule import Schedule

_NO_WAY = -1  # In `way_of`, this marks a job that belongs to no way.
NO_JOB = -1
_EXTRA_WEIGHT = 1e-3  # This is added to each late_weight, so that a delivery of weight 0 still counts a little.


class Verdict(NamedTuple):
    """How late the shop is with one way for each lot. The verdict with the lower `cost` is the better one."""

    cost: tuple[float, ...]  # The faults, and then the weighted lateness of each priority.
    lateness: Ints  # For each job, the ticks by which the job misses its due date.


class OptionShop:
    """A shop with the jobs of every way of every lot.

    Jobs are numbered by their keys, and ways by their rows in lot_ways. For each job, `way_of` has its way, and `work`
    has its duration.
    """

    def __init__(self, db: Duck, planner: Planner) -> None:
        db.create("choices/placed")
        parts = planner.parts()
        self._floor = parts.floor
        self._rows = parts.whole_rows()
        jobs = self._rows.jobs
        links = self._rows.links
        dues = self._rows.dues
        self.size = len(jobs["job_key"])
        self._links = Network(self.size, links["from_key"], links["to_key"])
        self._is_due = np.bincount(dues["job_key"], minlength=self.size) > 0
        self._priorities = Numbering(dues["priority"])
        self._turn = most_by(self.size, jobs["job_key"], jobs["start_at"], -NEVER)
        of_ways = db.fetch("choices/way_jobs")
        self.way_of = most_by(self.size, of_ways["job_key"], of_ways["way"], _NO_WAY)
        self.work = most_by(self.size, jobs["job_key"], jobs["duration"], 0)

    def verdict(self, is_taken: Flags) -> Verdict:
        """Plans the shop with the ways that `is_taken` marks, one of each lot, and returns the best verdict found.

        The cost is infinite if the shop cannot be planned with these ways.
        """
        with suppress(Refusal):
            shop = shop_of(self._floor, _only(self._rows, self._jobs_in_use(is_taken)))
            refuse_hopeless_tethers(shop)
            verdicts = (self._verdict(shop, schedule, faults) for schedule, faults in self._schedules(shop))
            return min(verdicts, key=lambda each: each.cost)
        return Verdict((np.inf,), filled(self.size))

    def first_late_job(self, lateness: Ints) -> Ints:
        """Returns for each job a late job that it leads to, which may be the job itself, or else NO_JOB."""
        late_jobs = np.where(lateness > 0, np.arange(self.size), NO_JOB)
        return self._links.most_ahead(late_jobs)

    def _jobs_in_use(self, is_taken: Flags) -> Flags:
        """Marks the jobs of the ways that are taken, and the jobs that those ways need.

        A job is needed if it leads to a due date. For example, a lot that is bought needs no components.
        """
        is_active = np.append(is_taken, True)[self.way_of]  # As an index, _NO_WAY picks the True at the end.
        links = self._links.only(is_active[self._links.source] & is_active[self._links.target])
        is_due = self._is_due & is_active
        leads_to_due_date = links.most_ahead(is_due.astype(np.int64)) > 0
        return is_active & leads_to_due_date

    def _schedules(self, shop: Shop) -> list[tuple[Schedule, float]]:
        """Returns a few forward schedules of the shop, each paired with its faults.

        One schedule has the jobs in the order of the rehearsal, and one in the order of their latest starts. A small
        shop gets a third schedule from the dispatch rules.
        """
        latest_start = shop.latest_finishes(shop.dues.aim) - shop.least_duration
        turn = np.where(self._turn[shop.key] < NEVER, self._turn[shop.key], latest_start)
        start = np.minimum(turn, latest_start)
        finish = np.maximum(turn, latest_start)
        aim = lateness_aim(shop, shop.fixed._replace(start=start, finish=finish), "least")
        sequence = new_blocks(shop, aim.placer.frozen)
        schedules = [aim.placer.place(sequence.ranked(rank)) for rank in (turn, latest_start)]
        if shop.size <= TRIALS.most_jobs_for_all_rules:
            schedules.append(by_rules(aim, aim.best(*schedules), quick_budget(shop)))
        return [(each, aim.cost(each).faults) for each in schedules]

    def _verdict(self, shop: Shop, schedule: Schedule, faults: float) -> Verdict:
        dues = shop.dues.of_customers()
        late = np.maximum(schedule.finish[dues.job] - dues.at, 0)
        weighted = late * (dues.weight + _EXTRA_WEIGHT)
        by_priority = np.bincount(self._priorities(dues.priority), weighted, len(self._priorities))
        by_job = most_by(self.size, shop.key[dues.job], late, 0)
        return Verdict((faults, *by_priority.tolist()), by_job)


def _only(rows: ShopRows, is_kept: Flags) -> ShopRows:
    """Returns the rows that name only jobs which are kept. `is_kept` is indexed by the job's key."""

    def kept(columns: Columns) -> Columns:
        keys = [columns[name] for name in ("job_key", "later_key", "from_key", "to_key") if name in columns]
        is_row_kept = np.logical_and.reduce([is_kept[each] for each in keys])
        return {name: column[is_row_kept] for name, column in columns.items()}

    return ShopRows(**{name: kept(columns) for name, columns in rows._asdict().items() if columns is not None})
