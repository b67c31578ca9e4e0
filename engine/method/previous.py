"""What the planner is told of the previous plan, and the policy of the replan that follows from it."""

from dataclasses import dataclass

from engine.backends.base import Backend
from engine.base.clock import NEVER
from engine.search.protect.parameters import WORKING_AHEAD
from engine.search.replan.policy import Policy


@dataclass(frozen=True)
class Previous:
    """Tells the planner to start from the previous plan, which is in the table previous_jobs."""

    freeze: int = 0  # Jobs that were to start within this many ticks of now keep their place where they can.
    when_late: str | None = None  # The previous plan's when_late. It holds unless the user gives another.
    has_new_means: bool = False  # The elements, their shifts or the routings differ from those of the previous plan.
    has_saved_changeovers: bool = False  # The previous plan had the objective changeover, and the same max_early.
    late_share: float = 0.0  # The share of the products that were late in the previous plan.
    has_same_risks: bool = False  # The previous plan had the same now, on_time_target and settings for what varies.
    is_quick: bool = False  # See `Policy.is_quick`.
    is_trial: bool = False  # See `Policy.is_trial`.


def policy_of(db: Backend, previous: Previous | None, when_late: str | None, *, is_reordered: bool) -> Policy:
    """Returns the policy for a replan, or for a fresh plan if `previous` is None. The tables of keys must exist.

    `is_reordered` says that the margins for a stream of orders may give the jobs a new order later.
    """
    if previous is None:
        return Policy(when_late or "least", -NEVER, has_relief=False)
    when_late_before = previous.when_late or "least"
    when_late = when_late or when_late_before
    relief = db.rows("changes/relief", limit=1)
    has_new_goal = when_late != when_late_before or any(row["has_new_goal"] for row in relief)
    return Policy(
        when_late=when_late,
        freeze_until=(db.clock.now or 0) + previous.freeze if previous.freeze else -NEVER,
        has_relief=previous.has_new_means or has_new_goal or bool(relief),
        has_new_goal=has_new_goal,
        has_saved_changeovers=previous.has_saved_changeovers,
        only_holds=is_reordered and previous.late_share <= WORKING_AHEAD.nearly_far_behind,
        has_same_risks=previous.has_same_risks,
        is_quick=previous.is_quick,
        is_trial=previous.is_trial,
    )
