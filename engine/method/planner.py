"""From a plant's tables to its results."""

from dataclasses import dataclass

from engine.backends.base import Backend, Columns
from engine.base import progress
from engine.base.clock import MILLION, NEVER, RANGE
from engine.base.queries import Value
from engine.base.refusal import Refusal
from engine.kernels.jit import import_loader_beside, start_afresh
from engine.method import improvement, keys, levels, protection, refills, shortage
from engine.method.backward import backward_pass
from engine.method.calendars import Horizon
from engine.method.concessions import Concessions
from engine.method.cycles import cycles
from engine.method.improvement import Search
from engine.method.nodes import Nodes, element_of_node, is_free
from engine.method.parameters import KERNELS, RESULTS
from engine.method.parts import Parts
from engine.method.refusals import Refusals
from engine.method.results import Reach, write_resource_use, write_results
from engine.method.upstream import measure_upstream
from engine.search.algorithm import CHANGEOVER
from engine.search.budget import Budget
from engine.search.protect.parameters import WORKING_AHEAD
from engine.search.protect.stream import Stream
from engine.search.replan.steady import Policy
from engine.shop.model import Shop
from engine.shop.schedule import Schedule
from loaders import InputError, Plant, Problem
from loaders.base.problems import SHOWN_PER_KIND

_NETTING_IS_GIVEN = "these lots, and this way of giving out the stock"


@dataclass(frozen=True)
class Previous:
    """Start from the plan in the table previous_jobs."""

    freeze: int = 0  # Jobs that it starts within so many ticks of now keep their place where they can.
    when_late: str | None = None  # Its own, which holds unless another is given.
    has_new_means: bool = False  # The elements, their hours or the routings differ from those of that plan.
    has_saved_changeovers: bool = False  # That plan had the objective changeover, and the same max_early.
    late_share: float = 0.0  # Of its products.
    has_same_risks: bool = False  # That plan had the same now, on_time_target and settings for what varies.


class Planner:
    """It can be made for a plant with bad rows, so that the faults of its network are reported along with those."""

    def __init__(self, db: Backend, local: Backend, plant: Plant, *, has_previous: bool = False) -> None:
        start_afresh()
        self._db, self._local, self._refusals = db, local, Refusals(db, local, plant)
        self._plant = plant
        self._has_previous = has_previous
        self._stream: Stream | None = None
        self._concessions = Concessions(db, plant)
        self._read_plant()

    def _read_plant(self) -> None:
        self.census = keys.make_keys(self._db, self._plant, has_previous=self._has_previous)
        if self.census.jobs >= KERNELS.least_jobs_to_load:
            import_loader_beside()
        if self._local is not self._db:
            self._local.create("keys/keyed_elements")  # The calendars are worked out there.
        self._floor = keys.read_floor(self._db)
        self._floor.may_restart[list(self._concessions.restarted)] = True
        self._nodes = Nodes(self._db, self._floor, self.census)
        self._stages: list[levels.Stage] | None = None

    def cycles(self) -> list[Problem]:
        return [self._refusals.cycle(*each) for each in cycles(self._db, self._nodes)[:SHOWN_PER_KIND]]

    def has_dead_ends(self) -> bool:
        return bool(self._db.rows("levels/dead_ends", limit=1))

    def whole_shop(self) -> tuple[Shop, Schedule]:
        """The plant with the schedule that the caller has put in the table placed."""
        horizon = Horizon(self._db, self._local, self._floor, self.census, self._nodes)
        while not self._extent(horizon):
            pass
        whole = Parts(self._db, horizon.floor, self._nodes, self.census.further_rows).whole()
        return whole.shop, whole.present

    def order(self) -> list[levels.Stage]:
        """The first step of `plan`, which may be taken ahead."""
        if self._stages is None:
            loads = self._nodes.loads
            for node in loads["node"][~is_free(loads["node"]) & (loads["work"] >= RANGE // MILLION)][:1]:
                raise InputError(self._refusals.overloaded(element_of_node(node)))
            progress.status("Ordering the elements")
            self._stages = levels.make_stages(self._db, self._floor, self._nodes)
        return self._stages

    def plan(self, search: Search, previous: Previous | None = None, when_late: str | None = None) -> None:
        """Makes the tables of `results.TABLES`. The plant must be valid."""
        while True:
            try:
                return self._plan(search, previous, when_late)
            except Refusal as refusal:
                if not self._concessions.grant(refusal):
                    raise InputError(self._refusals.of(refusal)) from None
            self._read_plant()

    def _plan(self, search: Search, previous: Previous | None, when_late: str | None) -> None:
        db, stages = self._db, self.order()
        self._stream = protection.read_stream(db) if previous and self._plant.settings.on_time_target else None
        objective = search.objective or self._plant.settings.objective or "first-start"
        policy = self._policy(previous, when_late, objective)
        budget = search.budget
        measure_upstream(db, stages)
        horizon = Horizon(db, self._local, self._floor, self.census, self._nodes)
        while not (outcome := self._plan_within(horizon, stages, objective, budget, policy)):
            pass
        db.drop("upstream", *levels.TABLES)
        progress.status("Writing the results")
        write_resource_use(self._parts(horizon), is_any=self.census.demands > 0)
        horizon.keep_only_known_spans()
        if self.census.safety_times:
            db.create("results/placed")
        about: dict[str, Value] = {
            "levels": sum(stage.is_level for stage in stages),
            "when_late": policy.when_late,
            "bounds_assume": _NETTING_IS_GIVEN if _netting_has_choices(self._plant) else None,
            "has_previous": self._has_previous,
            "objective": objective if budget or objective == CHANGEOVER else None,
        }
        write_results(db, outcome, jobs=self.census.jobs, has_ovens=self.census.ovens > 0, **about)
        self._plant.warnings += self._concessions.warnings()
        db.drop("placed", shortage.TABLE, protection.TABLE, *keys.TABLES)

    def _policy(self, previous: Previous | None, when_late: str | None, objective: str) -> Policy:
        if previous is None:
            return Policy(when_late or "least", -NEVER, has_relief=False)
        when_late_before = previous.when_late or "least"
        when_late = when_late or when_late_before
        has_relief = previous.has_new_means or when_late != when_late_before
        has_relief = has_relief or bool(self._db.rows("changes/relief", limit=1))
        freeze_until = self._floor.now + previous.freeze if previous.freeze else -NEVER
        is_in_time = previous.late_share <= WORKING_AHEAD.nearly_far_behind
        return Policy(
            when_late=when_late,
            freeze_until=freeze_until,
            has_relief=has_relief,
            has_saved_changeovers=previous.has_saved_changeovers,
            only_holds=self._stream is not None and is_in_time and objective != CHANGEOVER,
            has_same_risks=previous.has_same_risks,
        )

    def _plan_within(
        self, horizon: Horizon, stages: list[levels.Stage], objective: str, budget: Budget | None, policy: Policy
    ) -> Reach | None:
        """Returns nothing if the horizon had to grow."""
        db, parts = self._db, self._parts(horizon)
        backward_pass(db, horizon.floor, stages, self.census)
        troubled = []
        if self.census.held_jobs or db.clock.now is not None:
            progress.status("Finding the dates that can be met")
            troubled = [row["part"] for row in db.rows("parts/troubled")]
        changed = []
        if self._has_previous:  # Other resources for the same times are a change too.
            changed = list(parts.all) if self.census.demands else [row["part"] for row in db.rows("parts/changed")]
        shortage.plan_again(parts, troubled, changed, policy)
        if not (extent := self._extent(horizon)):
            return None
        bound = improvement.improve(parts, objective, budget, policy) if budget else None
        has_safety_stock = self._plant.form == "orders" and self._plant.gives("items", "safety_stock")
        if has_safety_stock:
            refills.keep_safety_stock(self._parts(horizon, refills.FIELD), policy)
        if saves_changeovers := objective == CHANGEOVER:
            self._save_changeovers(horizon, budget, policy, has_safety_stock)
        if (budget or has_safety_stock or saves_changeovers) and not (extent := self._extent(horizon)):
            return None
        if bound is None:
            is_exact = not (self._nodes.shared or troubled or changed or has_safety_stock)  # No job waits for another.
            bound = self._first_work(extent) if is_exact else self._bound(parts)
        protected = None
        if self._plant.settings.on_time_target:
            protected = self._protect(horizon, policy, has_safety_stock, saves_changeovers)
            if not (extent := self._extent(horizon)):
                return None
        return Reach(extent, self._first_work(extent), bound, protection.write_chances(db, protected))

    def _bound(self, parts: Parts) -> int:
        is_small = self.census.jobs <= RESULTS.most_jobs_for_bound
        return improvement.bound(parts) if is_small else improvement.quick_bound(parts)

    def _protect(
        self, horizon: Horizon, policy: Policy, has_safety_stock: bool, saves_changeovers: bool
    ) -> protection.Protected:
        """Work that moves earlier may need its materials refilled sooner."""
        parts = self._parts(horizon)
        protected = protection.protect(parts, policy, self._stream, saves_changeovers=saves_changeovers)
        if not has_safety_stock or not protected.has_moved:
            return protected
        refills.keep_safety_stock(self._parts(horizon, refills.FIELD), policy, spares_changeovers=saves_changeovers)
        return protection.read_again(protected, parts, policy)

    def _save_changeovers(
        self, horizon: Horizon, budget: Budget | None, policy: Policy, has_safety_stock: bool
    ) -> None:
        """No lot gets too late for its safety stock. Work that moves earlier may need its materials refilled sooner."""
        if not has_safety_stock:
            return improvement.save_changeovers(self._parts(horizon), budget, policy)
        parts = self._parts(horizon, refills.FIELD)
        with refills.every_lot_listed(self._db):
            improvement.save_changeovers(parts, budget, policy)
        return refills.keep_safety_stock(parts, policy, spares_changeovers=True)

    def _parts(self, horizon: Horizon, *more_rows: str) -> Parts:
        further_rows = (*self.census.further_rows, *more_rows, *["previous"] * self._has_previous)
        return Parts(self._db, horizon.floor, self._nodes, further_rows)

    def _first_work(self, extent: Columns) -> int:
        if self.census.instant_jobs:
            return int(self._db.rows("results/first_work")[0]["first_work_at"])
        return int(extent["first_start"].min())

    def _extent(self, horizon: Horizon) -> Columns | None:
        extent, (first_at, last_at) = self._db.fetch("results/extent"), self._db.clock.limits
        if horizon.fill_lulls():
            return None
        if (element := horizon.outside(extent)) is not None:
            if horizon.grow(extent, element):
                return None
            raise InputError(self._refusals.never_open(element))
        if extent["first_at"].min() < first_at or extent["last_at"].max() > last_at:
            [job] = self._db.rows("results/beyond_range", first_at=first_at, last_at=last_at, limit=1)
            raise InputError(self._refusals.beyond_range(job["job_key"]))
        return extent


def _netting_has_choices(plant: Plant) -> bool:
    """Whether other lots, or other orders for the supplies, could lead to a plan that beats the bounds."""
    lot_rules = ("lot_multiple", "min_lot", "max_lot", "lot_period", "safety_stock")
    shares_lots = plant.gives("items", *lot_rules) or plant.gives("routings", "yield") or plant.settings.lot_period
    return plant.form == "orders" and bool(shares_lots or plant.gives("stock") or plant.gives("wip"))
