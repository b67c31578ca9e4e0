"""The limits on an explosion.

Each limit is far above real use, and is tested before the rows that would exceed the limit are made.
"""

from engine.backends.duck import Duck
from engine.orders.netting.sizing import MOST_LOTS
from engine.validation.rule import InputRule, broken
from loaders import InputError, Plant, Problem
from loaders.base.names import shown
from loaders.schema import MAX_QUANTITY, MAX_SPAN

MAX_DEPTH = 50
MAX_JOBS = 20_000_000
MAX_NEEDS = 40_000_000

_STEP_RULES = (
    InputRule(
        "orders/rules/long_steps",
        "routings",
        "run_time",
        f"A lot of {{largest}} of {{item_id}} takes over {MAX_SPAN:,} time units at this step, the limit for a job. "
        "If run_time is for several pieces, give their number in per. Check the quantities in {orders} and {bom} too.",
    ),
    InputRule(
        "orders/rules/second_jobs",
        "routings",
        "element_id",
        "{element_id} is of kind 1 or 4, which runs one job, but the orders give it {jobs_given}. "
        "Make its kind unlimited, machine or continuous.",
    ),
)


class Limits:
    """Counts the jobs and the needs that the levels so far will make, and refuses orders that exceed a limit."""

    def __init__(self, db: Duck, plant: Plant) -> None:
        self._db = db
        self._plant = plant
        self._jobs = 0
        self._needs = 0

    def admit(self, level: dict[str, int]) -> int:
        """Counts what the lots of this level will make, and returns the number of those lots.

        Raises InputError if a quantity, the number of jobs or the number of needs exceeds its limit.
        """
        [growth] = self._db.rows("orders/net/growth", **level)
        self._jobs += growth["jobs"]
        self._needs += growth["needs"]
        if growth["largest"] > MAX_QUANTITY:
            raise InputError(self._largest_quantity())
        self._admit_count(self._jobs, MAX_JOBS, "jobs")
        self._admit_count(self._needs, MAX_NEEDS, "needs for a component")
        return growth["lots"]

    def admit_splits(self, levels: list[dict[str, int]]) -> None:
        """Raises InputError if max_lot and the ovens must split the orders into too many jobs.

        This test runs before any lot is made.
        """
        if self._plant.gives("items", "max_lot") or self._plant.gives("elements", "batch_capacity"):
            for level in levels:
                self._db.append("least_lots", "orders/net/least_lots", **level)
            [(jobs,)] = self._db.con.execute("select coalesce(sum(jobs), 0) from least_lots").fetchall()
            self._admit_count(int(jobs), MAX_JOBS, "jobs")

    def _admit_count(self, count: int, limit: int, what: str) -> None:
        """Raises InputError if `count` exceeds `limit`. `what` is the name of the things counted, for the message."""
        if count <= limit:
            return
        message = (
            f"These orders explode into at least {count:,} {what}, and the limit is {limit:,}. "
            "Plan fewer orders at a time, or merge small orders for one item."
        )
        for table, column in (("items", "max_lot"), ("elements", "batch_capacity")):
            if self._plant.gives(table, column):
                message += f" Check {column} in {self._plant.origins[table].name}, which splits the work."
        raise InputError(Problem(message, self._plant.origins["orders"].name))

    def too_many_lots(self, item_key: int) -> Problem:
        """Returns the problem to report when one need for the item would take more than MOST_LOTS lots."""
        [row] = self._db.rows("orders/rules/split_item", item_key=item_key)
        items = self._plant.origins["items"]
        message = (
            f"One need for {shown(row['item_id'])} would take over {MOST_LOTS:,} lots, which is the limit. "
            "Check max_lot, and the quantities that lead to the need."
        )
        return Problem(message, items.name, items.row(row["row_id"]), items.header("max_lot"))

    def admit_steps(self) -> None:
        """Raises InputError if the lots would make a job that no plant may have."""
        self._db.create(("orders/given/paced_routings", "orders/net/step_loads"), max_span=MAX_SPAN)
        if problems := broken(self._db, self._plant, _STEP_RULES):
            raise InputError(problems)

    def _largest_quantity(self) -> Problem:
        """Returns the problem to report when a lot or a need is larger than MAX_QUANTITY."""
        [row] = self._db.rows("orders/rules/largest_quantity")
        orders = self._plant.origins["orders"]
        bom = self._plant.origins["bom"]
        message = (
            f"The order {shown(row['order_id'])} needs {row['quantity']:,.0f} of {shown(row['item_id'])}, and the "
            f"limit is {MAX_QUANTITY:,}. Check the quantities that lead to it, or count it in a larger unit."
        )
        if row["row_id"] is None:
            return Problem(message, orders.name)
        return Problem(message, bom.name, bom.row(row["row_id"]), bom.header("quantity"))
