"""What a schedule costs: a list of figures, of which the first that differs decides between two schedules."""

from typing import NamedTuple, Self

import numpy as np

from engine.kernels.arrays import Floats, Ints, Numbering, filled
from engine.kernels.jit import Kernel, helper
from engine.kernels.records import Record, Records, records
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.schedule import Schedule
from engine.shop.tables import ShopTables, Slot

WHEN_LATE = ("least", "fewest")
FAULTS = 0  # In a kernel's list of figures, this comes first and the ties come last.
_FIRST_FIGURE = 1


class Charge(Record):
    """The time by which a job ends, or else begins, beyond a limit."""

    job: int
    at_end: int
    limit: int
    figure: int  # The one that this time counts toward.
    count_figure: int = -1  # The one that counts its product, if there is any such time.
    product: int


class Goal(NamedTuple):
    """Times are in the placer's own."""

    charges: Records[Charge]  # Those of one product and count figure are adjacent.
    figures: int  # With the faults and the ties.
    takes_most: bool  # A figure is its largest charge, and not their sum.
    ties_by_begins: bool  # Ties go to the schedule whose jobs begin earlier.
    origin: int  # A time near the schedule, which keeps the sums exact.


class Cost(NamedTuple):
    """The less the better."""

    faults: float  # By how much deadlines are missed.
    figures: tuple[float, ...]
    ties: float

    @classmethod
    def of(cls, figures: Floats) -> Self:
        faults, *others, ties = figures.tolist()
        return cls(faults, tuple(others), ties)

    def as_array(self) -> Floats:
        """As a kernel has it."""
        return np.array([self.faults, *self.figures, self.ties])

    def figure(self, number: int) -> float:
        """By the number that a charge has for it."""
        return self.figures[number - _FIRST_FIGURE]

    def plus(self, number: int, amount: float) -> Self:
        added = (each + amount * (place == number) for place, each in enumerate(self.figures, _FIRST_FIGURE))
        return self._replace(figures=tuple(added))

    def is_within(self, enough: float) -> bool:
        return not self.faults and sum(self.figures) <= enough

    def beats(self, other: "Cost") -> bool:
        """By more than the ties."""
        return (self.faults, self.figures) < (other.faults, other.figures)


def of_lateness(shop: Shop, no_waiting: Schedule, when_late: str) -> Goal:
    """For a forward placer. Lateness counts from when a product would be done with no waiting, if that is late.

    "least" has a figure for the lateness of each priority in turn, and ties go to the fewest late products. "fewest"
    counts each priority's late products ahead of its lateness. The safety time that is given up comes after all these.
    """
    dues, classes, earliest = shop.dues, Numbering(shop.dues.priority), no_waiting.finish[shop.dues.job]
    per_class, guarded = 2 if when_late == "fewest" else 1, np.flatnonzero(dues.at > np.maximum(dues.aim, earliest))
    figure = _FIRST_FIGURE + per_class * (classes(dues.priority) + 1) - 1
    safety_figure = _FIRST_FIGURE + per_class * len(classes)
    ties, is_lost = safety_figure + (len(guarded) > 0), np.isin(dues.product, dues.product[earliest > dues.at])
    charges = records(
        Charge,
        len(dues.job) + len(guarded),
        job=np.append(dues.job, dues.job[guarded]),
        at_end=1,
        limit=np.append(np.maximum(dues.at, earliest), np.maximum(dues.aim, earliest)[guarded]),
        figure=np.append(figure, filled(len(guarded), safety_figure)),
        count_figure=np.append(np.where(is_lost, -1, figure - 1 if per_class > 1 else ties), filled(len(guarded), -1)),
        product=np.append(dues.product, dues.product[guarded]),
    )
    order = np.lexsort((charges["count_figure"], charges["product"]))
    return Goal(charges[order], ties + 1, takes_most=False, ties_by_begins=False, origin=0)


def of_objective(shop: Shop, objective: str, dues: Ints) -> Goal:
    """For a placer that goes backward from these due dates: the objective, and then the latest starts of all jobs."""
    origin = -int(dues.max()) - 1
    if objective == "earliness":
        charges = records(Charge, len(dues), job=shop.dues.job, limit=-shop.dues.aim, figure=_FIRST_FIGURE)
    else:
        jobs = shop.working_launches if objective == "first-start" else shop.launches
        charges = records(Charge, len(jobs), job=jobs, at_end=1, limit=origin, figure=_FIRST_FIGURE)
    return Goal(charges, _FIRST_FIGURE + 2, takes_most=objective == "first-start", ties_by_begins=True, origin=origin)


def cost_of(placer: Placer, goal: Goal, schedule: Schedule) -> Cost:
    return cost_of_slots(placer, goal, placer.slots_of(schedule))


def cost_of_slots(placer: Placer, goal: Goal, slots: Records[Slot]) -> Cost:
    _cost(placer.tables, slots, goal, figures := np.zeros(goal.figures))
    return Cost.of(figures)


@helper
def measure(shop: ShopTables, slots: Records[Slot], goal: Goal, figures: Floats) -> int:
    """Fills in the figures, and returns the job that is most to blame for the first that is above zero, or -1."""
    for figure in range(goal.figures):
        figures[figure] = 0.0
    blamed, blamed_figure, most, begins = -1, goal.figures, 0, 0.0
    for job in range(len(slots)):
        excess = max(slots[job].end - shop.jobs[job].deadline, slots[job].is_stranded)
        begins += slots[job].begin - goal.origin
        if excess > 0:
            figures[FAULTS] += excess
            if excess > most:
                blamed, blamed_figure, most = job, FAULTS, excess
    if goal.ties_by_begins:
        figures[goal.figures - 1] = begins
    counted_product, counted_figure = -1, -1
    for row in range(len(goal.charges)):
        charge = goal.charges[row]
        excess = (slots[charge.job].end if charge.at_end else slots[charge.job].begin) - charge.limit
        if excess <= 0:
            continue
        figure = charge.figure
        figures[figure] = max(figures[figure], float(excess)) if goal.takes_most else figures[figure] + excess
        if charge.count_figure >= 0 and (charge.product != counted_product or charge.count_figure != counted_figure):
            figures[charge.count_figure] += 1
            counted_product, counted_figure = charge.product, charge.count_figure
        if figure < blamed_figure or (figure == blamed_figure and excess > most):
            blamed, blamed_figure, most = charge.job, figure, excess
    return blamed


@helper
def first_difference(one: Floats, other: Floats) -> int:
    """The first figure that differs, or their count."""
    figure = 0
    while figure < len(one) and one[figure] == other[figure]:
        figure += 1
    return figure


@Kernel
def _cost(shop: ShopTables, slots: Records[Slot], goal: Goal, figures: Floats) -> None:
    measure(shop, slots, goal, figures)
