"""The planner, which runs the steps of the method from a plant's tables to its results."""

from collections.abc import Callable
from functools import partial

from engine.backends.base import Backend, Columns
from engine.base import progress
from engine.base.clock import MILLION, RANGE
from engine.base.queries import Value
from engine.base.refusal import Refusal
from engine.kernels.jit import start_afresh
from engine.method import causes, improvement, keys, levels, protection, refills, shortage
from engine.method.backward import backward_pass
from engine.method.calendars import Horizon
from engine.method.concessions import Concessions
from engine.method.cycles import cycles
from engine.method.improvement import Search
from engine.method.nodes import Nodes, element_of_node, is_free
from engine.method.parameters import RESULTS
from engine.method.parts import Parts
from engine.method.pins import Pins, find_jobs
from engine.method.previous import Previous, policy_of
from engine.method.refusals import Refusals
from engine.method.results import Reach, write_crews, write_resource_use, write_results
from engine.method.upstream import measure_upstream
from engine.search.algorithm import CHANGEOVER
from engine.search.budget import Budget
from engine.search.protect.stream import Stream
from engine.search.replan.policy import Policy
from engine.shop.model import Shop
from engine.shop.rules.crews import with_crews
from engine.shop.schedule import Schedule
from loaders import InputError, Plant, Problem
from loaders.base.problems import SHOWN_PER_KIND

_NETTING_IS_GIVEN = "these lots, and this way of giving out the stock"
_CHOICES_ARE_GIVEN = "these lots with their routes and suppliers, these shipments, and this way of giving out the stock"


class Planner:
    """Plans one plant. `db` holds the plant's tables, and `local` is the DuckDB that has the calendars.

    A planner can be made for a plant with bad rows, so that the faults of the network are reported together with the
    bad rows.
    """

    def __init__(self, db: Backend, local: Backend, plant: Plant, *, has_previous: bool = False) -> None:
        start_afresh()
        self._db = db
        self._local = local
        self._refusals = Refusals(db, local, plant)
        self._plant = plant
        self._has_previous = has_previous
        self._stream: Stream | None = None
        self._concessions = Concessions(db, plant)
        self.pins = Pins(db, plant)
        self.has_given_way = False  # Whether a pin or a rule has given way in any plan of this planner.
        self._read_plant()

    def _read_plant(self) -> None:
        """Makes the tables of keys, and reads the floor and the nodes from them."""
        self.census = keys.make_keys(self._db, self._plant, has_previous=self._has_previous)
        self._read_floor()
        self._nodes = Nodes(self._db, self._floor, self.census)
        self._stages: list[levels.Stage] | None = None

    def _read_floor(self) -> None:
        if self._local is not self._db:
            self._local.create("keys/keyed_elements")  # The calendars are worked out in the local DuckDB.
        self._floor = keys.read_floor(self._db)
        if self._plant.gives("shifts", "units"):
            self._floor = with_crews(self._floor, self._db.fetch("keys/crew_sizes"))
        self._floor.may_restart[list(self._concessions.restarted)] = True

    def read_hours_again(self) -> None:
        """Reads the elements again. Call this after a change of closures or overtime."""
        self._db.create("keys/keyed_elements")
        self._read_floor()

    def cycles(self) -> list[Problem]:
        """Returns a problem for each of the first few cycles among the jobs."""
        return [self._refusals.cycle(*each) for each in cycles(self._db, self._nodes)[:SHOWN_PER_KIND]]

    def has_dead_ends(self) -> bool:
        """Returns whether some job leads nowhere: no link leaves the job, and no product names it."""
        return bool(self._db.rows("levels/dead_ends", limit=1))

    def whole_shop(self) -> tuple[Shop, Schedule]:
        """Returns the whole plant as one shop, and the schedule that the caller has put in the table placed."""
        horizon = Horizon(self._db, self._local, self._floor, self.census, self._nodes)
        while not self._extent(horizon):
            pass
        whole = Parts(self._db, horizon.floor, self._nodes, self.census.further_rows).whole()
        return whole.shop, whole.present

    def order(self) -> list[levels.Stage]:
        """Returns the stages of the backward pass, and works them out at the first call.

        This is the first step of `plan`, and a caller may take it ahead of time.
        """
        if self._stages is None:
            loads = self._nodes.loads
            is_overloaded = ~is_free(loads["node"]) & (loads["work"] >= RANGE // MILLION)
            if is_overloaded.any():
                node = loads["node"][is_overloaded][0]
                raise InputError(self._refusals.overloaded(element_of_node(node)))
            progress.status("Ordering the elements")
            self._stages = levels.make_stages(self._db, self._floor, self._nodes)
            measure_upstream(self._db, self._stages)
        return self._stages

    def plan(self, search: Search, previous: Previous | None = None, when_late: str | None = None) -> None:
        """Makes the tables of `results.TABLES`. The plant must be valid."""
        self._giving_way(partial(self._plan, search, previous, when_late))

    def sketch(self, previous: Previous | None) -> None:
        """Makes only the table placed, with no margins and no objective. It can be called again and again."""
        self._giving_way(partial(self._sketch, previous))

    def backward_parts(self) -> Parts:
        """Runs only the backward pass, and returns the parts. This serves a caller that tries changes in memory."""
        self._giving_way(lambda: backward_pass(self._db, self._horizon().floor, self.order(), self.census))
        return self.parts()

    def parts(self) -> Parts:
        """Returns the parts of the plant, with the present hours and the schedule of the table placed."""
        return self._parts(self._horizon())

    def _giving_way(self, attempt: Callable[[], None]) -> None:
        """Calls `attempt` until it raises no Refusal. Raises InputError if nothing more can give way.

        After each refusal, a pin gives way if it can. Otherwise a rule gives way that work under way has broken.
        """
        while True:
            try:
                return attempt()
            except Refusal as refusal:
                if not (self.pins.give_way_to(refusal) or self._concessions.grant(refusal) or self.pins.give_way_all()):
                    raise InputError(self._refusals.of(refusal)) from None
            self.has_given_way = True
            self._read_plant()

    def _horizon(self) -> Horizon:
        may_be_new = self._has_previous and self._plant.gives("overtime")
        new_overtime = self._db.fetch("changes/new_overtime")["row_id"].tolist() if may_be_new else []
        return Horizon(self._db, self._local, self._floor, self.census, self._nodes, new_overtime)

    def _sketch(self, previous: Previous | None) -> None:
        horizon = self._horizon()
        policy = self._policy(previous, None, "first-start")._replace(is_trial=True)
        self._place(horizon, policy)
        while not self._extent(horizon):
            self._place(horizon, policy)
        self._refuse_early_changeovers()

    def _refuse_early_changeovers(self) -> None:
        if self.census.pinned_starts:
            self.pins.refuse_early_changeovers()

    def _plan(self, search: Search, previous: Previous | None, when_late: str | None) -> None:
        db = self._db
        stages = self.order()
        self._stream = protection.read_stream(db) if previous and self._plant.settings.on_time_target else None
        objective = search.objective or self._plant.settings.objective or "first-start"
        policy = self._policy(previous, when_late, objective)
        budget = search.budget
        horizon = self._horizon()
        while not (outcome := self._plan_within(horizon, objective, budget, policy)):
            pass
        self._refuse_early_changeovers()
        db.drop("upstream", *levels.TABLES)
        progress.status("Writing the results")
        write_resource_use(self._parts(horizon), self.census)
        write_crews(self._parts(horizon), has_crews=self._plant.gives("shifts", "units"))
        causes.write_causes(self._parts(horizon), are_wanted=self._plant.form == "orders" and not policy.is_trial)
        horizon.keep_only_known_spans()
        if self.census.safety_times:
            db.create("results/placed")
        about: dict[str, Value] = {
            "levels": sum(stage.is_level for stage in stages),
            "when_late": policy.when_late,
            "bounds_assume": _what_bounds_assume(self._plant),
            "has_previous": self._has_previous,
            "objective": objective if budget or objective == CHANGEOVER else None,
        }
        write_results(db, outcome, jobs=self.census.jobs, has_ovens=self.census.ovens > 0, **about)
        self._plant.warnings += self._concessions.warnings() + self.pins.warnings()
        self.pins.write_outcomes()
        db.drop("placed", shortage.TABLE, protection.TABLE, *keys.TABLES)

    def _policy(self, previous: Previous | None, when_late: str | None, objective: str) -> Policy:
        is_reordered = self._stream is not None and objective != CHANGEOVER
        return policy_of(self._db, previous, when_late, is_reordered=is_reordered)

    def _place(self, horizon: Horizon, policy: Policy) -> bool:
        """Makes the table placed. Returns whether every part still has the plan of the backward pass."""
        db = self._db
        parts = self._parts(horizon)
        if policy.is_quick and not policy.has_relief and not db.rows("parts/previous/may_catch_up", limit=1):
            db.create("parts/previous/placed")  # The backward pass would only show that the shop is still behind.
            shortage.plan_again(parts, sorted(parts.all), [], policy)
            return False
        backward_pass(db, horizon.floor, self.order(), self.census)
        troubled = []
        if self.census.held_jobs or self.census.tethers or db.clock.now is not None:
            progress.status("Finding the dates that can be met")
            troubled = [row["part"] for row in db.rows("parts/troubled")]
        changed = []
        if self._has_previous:  # A job that keeps its times but gets other resources has changed too.
            has_resources = self.census.demands or self.census.has_previous_crews
            changed = list(parts.all) if has_resources else [row["part"] for row in db.rows("parts/changed")]
        shortage.plan_again(parts, troubled, changed, policy)
        return not (troubled or changed)

    def _plan_within(self, horizon: Horizon, objective: str, budget: Budget | None, policy: Policy) -> Reach | None:
        """Makes the table placed, with the search, the safety stock and the margins. Returns the reach of the plan.

        Returns None if the horizon had to grow. The caller must then plan again.
        """
        db = self._db
        parts = self._parts(horizon)
        is_backward_plan = self._place(horizon, policy)
        extent = self._extent(horizon)
        if not extent:
            return None
        bound = improvement.improve(parts, objective, budget, policy) if budget else None
        has_safety_stock = self._plant.form == "orders" and self._plant.gives("items", "safety_stock")
        if has_safety_stock:
            refills.keep_safety_stock(self._parts(horizon, refills.FIELD), policy)
        saves_changeovers = objective == CHANGEOVER
        if saves_changeovers:
            self._save_changeovers(horizon, budget, policy, has_safety_stock)
        if budget or has_safety_stock or saves_changeovers:
            extent = self._extent(horizon)
            if not extent:
                return None
        if bound is None:
            is_exact = is_backward_plan and not (self._nodes.shared or has_safety_stock)  # No job waits for another.
            bound = self._first_work(extent) if is_exact or policy.is_trial else self._bound(parts)
        protected = None
        if self._plant.settings.on_time_target:
            protected = self._protect(horizon, policy, has_safety_stock, saves_changeovers)
            extent = self._extent(horizon)
            if not extent:
                return None
        return Reach(extent, self._first_work(extent), bound, protection.write_chances(db, protected))

    def _bound(self, parts: Parts) -> int:
        """Returns the bound on the first start. A large plant gets the quick bound."""
        is_small = self.census.jobs <= RESULTS.most_jobs_for_bound
        return improvement.bound(parts) if is_small else improvement.quick_bound(parts)

    def _protect(
        self, horizon: Horizon, policy: Policy, has_safety_stock: bool, saves_changeovers: bool
    ) -> protection.Protected:
        """Adds the margins for on_time_target to the table placed.

        Work that moves earlier may need its materials sooner, so the safety stock is then restored.
        """
        parts = self._parts(horizon)
        protected = protection.protect(parts, policy, self._stream, saves_changeovers=saves_changeovers)
        if not has_safety_stock or not protected.has_moved:
            return protected
        refills.keep_safety_stock(self._parts(horizon, refills.FIELD), policy, spares_changeovers=saves_changeovers)
        return protection.read_again(protected, parts, policy)

    def _save_changeovers(
        self, horizon: Horizon, budget: Budget | None, policy: Policy, has_safety_stock: bool
    ) -> None:
        """Plans for the least changeover time, without making any lot too late for its safety stock.

        Work that moves earlier may need its materials sooner, so the safety stock is then restored.
        """
        if not has_safety_stock:
            improvement.save_changeovers(self._parts(horizon), budget, policy)
            return
        parts = self._parts(horizon, refills.FIELD)
        with refills.every_lot_listed(self._db):
            improvement.save_changeovers(parts, budget, policy)
        refills.keep_safety_stock(parts, policy, spares_changeovers=True)

    def _parts(self, horizon: Horizon, *more_rows: str) -> Parts:
        """Returns the parts with the horizon's calendars. `more_rows` names further fields of `ShopRows` to read."""
        further_rows = [*self.census.further_rows, *more_rows]
        if self._has_previous:
            further_rows.append("previous")
        return Parts(self._db, horizon.floor, self._nodes, further_rows)

    def _first_work(self, extent: Columns) -> int:
        """Returns the first start of the plan, or NEVER if there is none. Shipments from stock do not count."""
        if self.census.instant_jobs:
            return int(self._db.rows("results/first_work")[0]["first_work_at"])
        return int(extent["first_start"].min())

    def _extent(self, horizon: Horizon) -> Columns | None:
        """Returns how far the table placed reaches on each element, or None if the horizon had to grow for this plan.

        Raises Refusal if an element is never open, and InputError if a job lies beyond the range of a plan.
        """
        extent = self._db.fetch("results/extent")
        first_at, last_at = self._db.clock.limits
        if horizon.fill_lulls():
            return None
        element = horizon.outside(extent)
        if element is not None:
            if horizon.grow(extent, element):
                return None
            raise Refusal("never open", [], element)
        if extent["first_at"].min() < first_at or extent["last_at"].max() > last_at:
            [job] = self._db.rows("results/beyond_range", first_at=first_at, last_at=last_at, limit=1)
            raise InputError(self._refusals.beyond_range(job["job_key"]))
        return extent


def new_planner(db: Backend, local: Backend, plant: Plant, *, has_previous: bool) -> Planner:
    """Returns a planner for which no frozen job, no tether and no pin has given way yet."""
    db.create("results/none/displaced_jobs")
    db.create("results/none/broken_limits")
    find_jobs(db, plant, has_previous=has_previous)
    return Planner(db, local, plant, has_previous=has_previous)


def _what_bounds_assume(plant: Plant) -> str | None:
    """Returns the text for the summary's column bounds_assume, or None if the bounds hold for every plan."""
    if plant.form == "orders" and (plant.offers_ways or plant.offers_parts):
        return _CHOICES_ARE_GIVEN
    return _NETTING_IS_GIVEN if _netting_has_choices(plant) else None


def _netting_has_choices(plant: Plant) -> bool:
    """Returns whether a plan could beat the bounds with other lots, or by giving the supplies to other orders."""
    lot_rules = ("lot_multiple", "min_lot", "max_lot", "lot_period", "safety_stock")
    shares_lots = plant.gives("items", *lot_rules) or plant.gives("routings", "yield") or plant.settings.lot_period
    has_supplies = plant.gives("stock") or plant.gives("wip") or plant.gives("co_products")
    return plant.form == "orders" and bool(shares_lots or has_supplies)
