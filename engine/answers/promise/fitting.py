"""Finds a first date for a new order from the plan in memory. The order is exploded, and fitted into the queues."""

from engine.base.clock import NEVER
from engine.base.refusal import Refusal
from engine.scenario.workbench import Changes, Workbench
from engine.search.replan.holding import hold
from engine.search.replan.shifting import with_new_jobs_fitted
from engine.search.replan.steady import promised_dates


def soonest_finish(bench: Workbench, changes: Changes, order_id: str) -> int | None:
    """Returns when the order can be finished if the other jobs keep their sequence and their dates.

    A replan tries the same schedules. `changes` must include the order. Returns None if the previous schedule is of no
    use.
    """
    try:
        part = bench.backward_parts(changes).whole()
        if part.previous is None:
            return None
        held = hold(part, "least", -NEVER)
        fitted = with_new_jobs_fitted(held, promised_dates(part, held, is_troubled=True))
        jobs = part.shop.number(bench.db.fetch("answers/promise_job", order_id=order_id)["job_key"])
        return min(int(schedule.finish[jobs].max()) for schedule in (held.schedule, *fitted))
    except Refusal:  # A pin or a frozen job has to give way, which only a whole trial can decide.
        return None
