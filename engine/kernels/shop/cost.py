"""What a plan costs: a list of figures, of which the first that differs decides between two plans."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.kernels.jit import Ints, helper, kernel
from engine.kernels.shop.layout import BEGIN, DEADLINE, END, IS_ADRIFT, Shop

Costs = NDArray[np.float64]
# Goal.charge: a job's BEGIN or END beyond a time counts toward one of the figures.
CHARGED_JOB, MOMENT, BEYOND, FIGURE = range(4)


class Goal(NamedTuple):
    """Figure 0 is for broken rules, and the last is for ties. The charges make up those between."""

    charge: Ints
    takes_most: bool  # A figure is its largest charge, and not their sum.
    counts_ties: bool  # Ties go to the plan with fewer charges, and not to the one whose jobs begin earlier.
    origin: int  # A time near the plan, which keeps the sums exact.


@helper
def measure(shop: Shop, at: Ints, goal: Goal, cost: Costs) -> int:
    """Fills in `cost`, and returns the job that is most to blame for its first figure above zero, or -1."""
    cost[:] = 0.0
    blamed, blamed_figure, most, ties = -1, len(cost), 0, 0.0
    for job in range(len(at)):
        excess = max(at[job, END] - shop.job[job, DEADLINE], at[job, IS_ADRIFT])
        ties += 0 if goal.counts_ties else at[job, BEGIN] - goal.origin
        if excess > 0:
            cost[0] += excess
            if excess > most:
                blamed, blamed_figure, most = job, 0, excess
    for row in range(len(goal.charge)):
        job, figure = goal.charge[row, CHARGED_JOB], goal.charge[row, FIGURE]
        excess = at[job, goal.charge[row, MOMENT]] - goal.charge[row, BEYOND]
        if excess > 0:
            cost[figure] = max(cost[figure], float(excess)) if goal.takes_most else cost[figure] + excess
            ties += 1 if goal.counts_ties else 0
            if figure < blamed_figure or (figure == blamed_figure and excess > most):
                blamed, blamed_figure, most = job, figure, excess
    cost[len(cost) - 1] = ties
    return blamed


@kernel(patience=200_000)
def costs(shop: Shop, at: Ints, goal: Goal, cost: Costs) -> None:
    measure(shop, at, goal, cost)
