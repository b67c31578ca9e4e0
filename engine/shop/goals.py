"""What a search aims for."""

import numpy as np

from engine.kernels.jit import Ints
from engine.kernels.shop.cost import Goal, costs
from engine.kernels.shop.layout import BEGIN, END
from engine.shop.arrays import Numbering, table
from engine.shop.board import Board
from engine.shop.work import Placement, Work

Cost = tuple[float, ...]  # The less the better, figure by figure. The first is for broken rules, the last for ties.


def least_lateness(work: Work) -> Goal:
    """On a forward board: the total lateness of each priority in turn, and then the fewest late products."""
    figure = Numbering(work.priority)(work.priority) + 1
    return Goal(table(work.due_job, END, work.due, figure), False, True, 0)


def of_objective(work: Work, objective: str, dues: Ints) -> Goal:
    """On a board mirrored at these dues: the objective, and then the latest starts of all jobs."""
    origin = -int(dues.max()) - 1
    if objective == "earliness":
        return Goal(table(work.due_job, BEGIN, -work.due, 1), False, False, origin)
    return Goal(table(work.launches, END, origin, 1), objective == "first-start", False, origin)


def cost_of(board: Board, goal: Goal) -> Cost:
    cost = np.zeros(int(goal.charge[:, -1].max()) + 2)
    costs.on(board.work.size)(board.shop, board.plan.at, goal, cost)
    return tuple(cost.tolist())


def cost_on(board: Board, goal: Goal, plan: Placement) -> Cost:
    """Of a plan that is not on the board yet."""
    board.take(plan)
    return cost_of(board, goal)
