"""Shorten a plan of a plain shop by tabu search on several threads.

The workers run in rounds and see each other's plans only between rounds, so a run that is limited by iterations does
not depend on how the threads are scheduled.
"""

from collections.abc import Callable

import numpy as np

from engine.base.clock import NEVER
from engine.base.threads import Pool
from engine.search.budget import Budget
from engine.search.plain import PlainSchedule, PlainShop, Relaxation
from engine.search.tabu.elite import Elite
from engine.search.tabu.walker import Walker, selection_of
from engine.search.tabu.worker import Worker

_ROUND_SECONDS = 0.1
_SLICES_PER_ROUND = 50


def search(
    relaxation: Relaxation, plan: PlainSchedule, target: int, budget: Budget, on_better: Callable[[int], None]
) -> PlainSchedule:
    """Search from this feasible plan until the budget ends or the last finish reaches `target`.

    Returns the best plan found, or the given `plan` itself if none is better. `on_better` is called with each new best
    last finish, on the calling thread.
    """
    finish = last_finish(relaxation.view, plan)
    if finish <= target or budget.stop.is_set():
        return plan
    _compile(relaxation, plan)
    elite = Elite()
    leader = None
    workers = [Worker(relaxation, plan, target, elite, budget.seed, number) for number in range(budget.workers)]
    with Pool(len(workers)) as threads:
        while finish > target:
            used = budget.used(min(worker.moves for worker in workers))
            if used >= 1:
                break
            elite.used = used
            list(threads.map(lambda worker: _work_a_round(worker, budget), workers))
            for worker in workers:
                while worker.finds:
                    elite.admit(worker.finds.pop())
                if worker.finish < finish:
                    leader = worker
                    finish = worker.finish
                    on_better(finish)
                    budget.note_gain(worker.moves)
    return leader.plan() if leader else plan


def last_finish(shop: PlainShop, plan: PlainSchedule) -> int:
    return int((plan.begin + shop.mode_duration[plan.mode] + shop.tail).max(initial=-NEVER))


def _work_a_round(worker: Worker, budget: Budget) -> None:
    """Let the worker work for one round: a fixed time or, with a limit on iterations, a fixed number of slices."""
    if budget.iterations is None:
        until = budget.elapsed() + _ROUND_SECONDS
        while budget.elapsed() < until and worker.can_go_on() and budget.used(worker.moves) < 1:
            worker.step(NEVER)
        return
    for _ in range(_SLICES_PER_ROUND):
        if worker.can_go_on() and budget.used(worker.moves) < 1:
            worker.step(budget.iterations - worker.moves)


def _compile(relaxation: Relaxation, plan: PlainSchedule) -> None:
    """Run every kernel once, so that no worker stands still while another goes on."""
    walker = Walker(relaxation.view, np.random.default_rng(0))
    selection = selection_of(relaxation.view, plan)
    walker.take_up(selection)
    walker.advance(0, 1, 0)
    walker.work_ahead(backwards=False)
