"""The jobs of all recipes side by side in memory, and the lateness of the shop with one way for each lot."""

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

_NO_WAY = -1


class Verdict(NamedTuple):
    """The less the better, by the first field."""

    cost: tuple[float, ...]  # The faults, and then the weighted lateness of each priority.
    lateness: Ints  # For each job: by how much it misses its due date.


class OptionShop:
    """Jobs are numbered by their keys, and ways by their rows in lot_ways."""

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
        """`is_taken` marks one way of each lot."""
        with suppress(Refusal):
            shop = shop_of(self._floor, _only(self._rows, self._jobs_in_use(is_taken)))
            refuse_hopeless_tethers(shop)
            return min((self._verdict(shop, *each) for each in self._schedules(shop)), key=lambda each: each.cost)
        return Verdict((np.inf,), filled(self.size))

    def first_late_job(self, lateness: Ints) -> Ints:
        """For each job, a late job that it leads to, or -1."""
        return self._links.most_ahead(np.where(lateness > 0, np.arange(self.size), -1))

    def _jobs_in_use(self, is_taken: Flags) -> Flags:
        """The jobs of the ways that are taken, and what those need. A lot that is bought needs no components."""
        is_active = np.append(is_taken, True)[self.way_of]
        links = self._links.only(is_active[self._links.source] & is_active[self._links.target])
        return is_active & (links.most_ahead((self._is_due & is_active).astype(np.int64)) > 0)

    def _schedules(self, shop: Shop) -> list[tuple[Schedule, float]]:
        """Forward schedules with their faults: in the order of the rehearsal, and by the due dates."""
        latest_start = shop.latest_finishes(shop.dues.aim) - shop.least_duration
        turn = np.where(self._turn[shop.key] < NEVER, self._turn[shop.key], latest_start)
        start = np.minimum(turn, latest_start)
        aim = lateness_aim(shop, shop.fixed._replace(start=start, finish=np.maximum(turn, latest_start)), "least")
        sequence = new_blocks(shop, aim.placer.frozen)
        schedules = [aim.placer.place(sequence.ranked(rank)) for rank in (turn, latest_start)]
        if shop.size <= TRIALS.most_jobs_for_all_rules:
            schedules.append(by_rules(aim, aim.best(*schedules), quick_budget(shop)))
        return [(each, aim.cost(each).faults) for each in schedules]

    def _verdict(self, shop: Shop, schedule: Schedule, faults: float) -> Verdict:
        dues = shop.dues.of_customers()
        late = np.maximum(schedule.finish[dues.job] - dues.at, 0)
        weighted = np.bincount(self._priorities(dues.priority), late * (dues.weight + 1e-3), len(self._priorities))
        return Verdict((faults, *weighted.tolist()), most_by(self.size, shop.key[dues.job], late, 0))


def _only(rows: ShopRows, is_kept: Flags) -> ShopRows:
    """The rows that name no other job than these. `is_kept` is by key."""

    def kept(columns: Columns) -> Columns:
        keys = [columns[name] for name in ("job_key", "later_key", "from_key", "to_key") if name in columns]
        is_row_kept = np.logical_and.reduce([is_kept[each] for each in keys])
        return {name: column[is_row_kept] for name, column in columns.items()}

    return ShopRows(**{name: kept(columns) for name, columns in rows._asdict().items() if columns is not None})
