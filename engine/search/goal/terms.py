"""A goal is a list of weighted terms. Each term measures one thing about one job, and adds to one figure.

The figures have a ranking: of two schedules, the better one has less of the first figure that differs.
"""

from typing import Any, NamedTuple, Self, cast

import numpy as np

from engine.base.clock import MILLION
from engine.kernels.arrays import Floats, Ints, filled
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Record, Records, records
from engine.shop.placer import Placer
from engine.shop.rules.changeovers import changeover
from engine.shop.rules.loads import share_a_load
from engine.shop.schedule import Schedule
from engine.shop.tables import ShopTables, Slot

# The kinds of term that depend on a job's times.
LATE_END = 0  # The time by which the job ends after the limit.
LATE_BEGIN = 1  # The time by which the job begins after the limit.
LATE_PRODUCT = 2  # 1 if the job ends after the limit. The terms of one product add up to 1 at most.
# The kinds of term that depend on a job's place.
CHANGEOVER = 3  # The working time of the job's changeover.
LATER_CHOICE = 4  # How far the job's mode is from its first choice.
OTHER_NEIGHBOUR = 5  # 1 if the job before it on its unit is not the job that the limit names.

FAULTS = 0  # The figure for the time by which deadlines are missed. It has no terms.
CHOICES = 1  # The figure for later choices, which ranks after the criterion's own figures.
TIES = 2  # The figure that ranks last.
GUIDE = 3  # A figure with no rank. It only steers the search.
UNSETTLED = 4  # This figure has no rank either. It counts the jobs that follow another job than in a previous plan.
FIRST_FIGURE = 5  # The criterion's own figures begin here, the most important first.


class Term(Record):
    job: int
    kind: int
    figure: int
    limit: int
    weight: int = MILLION  # In millionths.
    product: int  # For LATE_PRODUCT: the number of the product, which is less than the number of terms.


class JobTerms(Record):
    """A job's rows of the terms. The terms on its times come first, and then the terms on its place."""

    first: int
    first_on_place: int
    end: int


class Goal(NamedTuple):
    """The terms by which schedules are compared. All times are in the placer's own time, which may be mirrored."""

    terms: Records[Term]
    of_job: Records[JobTerms]
    ranking: Ints  # The numbers of the figures, the most important first.
    takes_most: bool  # The first figure is its largest term, and not the sum of its terms.
    origin: int  # A time near the schedule. Objectives count from there, which keeps the sums exact.

    @classmethod
    def of(cls, jobs: int, figures: int, *terms: Records[Term], takes_most: bool = False, origin: int = 0) -> Self:
        """Makes a goal from these terms. `jobs` counts the shop's jobs, and `figures` the criterion's own figures."""
        joined = cast(Records[Term], np.concatenate(cast(Any, terms)))
        is_on_place = joined["kind"] >= CHANGEOVER
        part = 2 * joined["job"] + np.where(is_on_place, 1, 0)
        first = np.append(0, np.cumsum(np.bincount(part, minlength=2 * jobs)))
        of_job = records(JobTerms, jobs, first=first[:-1:2], first_on_place=first[1::2], end=first[2::2])
        ranking = np.array([FAULTS, *range(FIRST_FIGURE, FIRST_FIGURE + figures), CHOICES, TIES])
        return cls(joined[np.argsort(part, kind="stable")], of_job, ranking, takes_most, origin)

    def adding(self, *terms: Records[Term]) -> "Goal":
        own_figures = self.figure_count - FIRST_FIGURE
        return Goal.of(
            len(self.of_job), own_figures, self.terms, *terms, takes_most=self.takes_most, origin=self.origin
        )

    @property
    def figure_count(self) -> int:
        return int(self.ranking.max()) + 1


class Cost(NamedTuple):
    """The figures of a schedule in the order of their ranking. The less the better."""

    faults: float
    figures: tuple[float, ...]
    choices: float
    ties: float

    @classmethod
    def of(cls, figures: Floats) -> Self:
        values = figures.tolist()
        return cls(values[FAULTS], tuple(values[FIRST_FIGURE:]), values[CHOICES], values[TIES])

    def figure(self, number: int) -> float:
        """The value of the figure with this number, such as FAULTS or FIRST_FIGURE."""
        if number >= FIRST_FIGURE:
            return self.figures[number - FIRST_FIGURE]
        return {FAULTS: self.faults, CHOICES: self.choices, TIES: self.ties}[number]

    def plus(self, number: int, amount: float) -> Self:
        """A cost in which the figure with this number, one of the criterion's own, is larger by `amount`."""
        added = (each + amount if place == number else each for place, each in enumerate(self.figures, FIRST_FIGURE))
        return self._replace(figures=tuple(added))

    def is_within(self, enough: float) -> bool:
        """Whether there are no faults, and the criterion's own figures add up to no more than `enough`."""
        return not self.faults and sum(self.figures) <= enough

    def beats(self, other: "Cost") -> bool:
        """Whether this cost is less than the other cost when the figure for ties is left out."""
        return self._replace(ties=0.0) < other._replace(ties=0.0)


class TermTally(NamedTuple):
    """What the terms of a goal come to for one schedule."""

    amounts: Ints  # The amount of each term, before its weight.
    late_rows: Ints  # For each product, how many of its terms of the kind LATE_PRODUCT have the amount 1.
    figures: Floats

    @classmethod
    def of(cls, goal: Goal) -> Self:
        return cls(filled(len(goal.terms)), filled(len(goal.terms)), np.zeros(goal.figure_count))


def cost_of(placer: Placer, goal: Goal, schedule: Schedule) -> Cost:
    tally = TermTally.of(goal)
    needs_neighbours = bool((goal.terms["kind"] == CHANGEOVER).any())
    _measure(placer.tables, placer.slots_of(schedule, with_neighbours=needs_neighbours), goal, tally)
    return Cost.of(tally.figures)


@inline
def amount_of(shop: ShopTables, slots: Records[Slot], term: Term) -> int:
    """What the term measures in these slots, before its weight."""
    slot = slots[term.job]
    if term.kind == LATE_END:
        return max(slot.end - term.limit, 0)
    if term.kind == LATE_BEGIN:
        return max(slot.begin - term.limit, 0)
    if term.kind == LATE_PRODUCT:
        return 1 if slot.end > term.limit else 0
    if term.kind == LATER_CHOICE:
        return shop.modes[slot.mode].preference
    if term.kind == OTHER_NEIGHBOUR:
        return 1 if slot.before != term.limit else 0
    before, after = (term.job, slot.after) if shop.mirrored else (slot.before, term.job)
    if slot.unit < 0 or share_a_load(slots, before, after):
        return 0
    return changeover(shop, slots, before, after)


@inline
def book(goal: Goal, tally: TermTally, row: int, amount: int) -> float:
    """Gives the term in this row a new amount, and updates its figure. Returns what was added to the figure."""
    term = goal.terms[row]
    added = amount - tally.amounts[row]
    tally.amounts[row] = amount
    if term.kind == LATE_PRODUCT:
        late_rows = tally.late_rows[term.product]
        tally.late_rows[term.product] += added
        added = min(late_rows + added, 1) - min(late_rows, 1)
    weighted = added * (term.weight / MILLION)
    if goal.takes_most and term.figure == FIRST_FIGURE:  # This is right only while all terms are booked from nothing.
        weighted = max(weighted - tally.figures[FIRST_FIGURE], 0.0)
    tally.figures[term.figure] += weighted
    return weighted


@helper
def measure(shop: ShopTables, slots: Records[Slot], goal: Goal, tally: TermTally) -> None:
    """Clears the tally, and fills it in for the schedule in these slots."""
    for figure in range(len(tally.figures)):
        tally.figures[figure] = 0.0
    for row in range(len(goal.terms)):
        tally.amounts[row] = 0
        tally.late_rows[row] = 0
    for job in range(len(slots)):  # A stranded job counts as one tick of a missed deadline, or more.
        tally.figures[FAULTS] += max(slots[job].end - shop.jobs[job].deadline, slots[job].is_stranded)
    for row in range(len(goal.terms)):
        book(goal, tally, row, amount_of(shop, slots, goal.terms[row]))


@helper
def is_better(goal: Goal, figures: Floats, others: Floats) -> bool:
    """Whether `figures` has less than `others` of the first figure in the goal's ranking that differs."""
    for figure in goal.ranking:
        if figures[figure] != others[figure]:
            return figures[figure] < others[figure]
    return False


@Kernel
def _measure(shop: ShopTables, slots: Records[Slot], goal: Goal, tally: TermTally) -> None:
    measure(shop, slots, goal, tally)
