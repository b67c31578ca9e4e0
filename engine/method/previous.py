"""What the planner is told of the previous plan, and the policy of the replan that follows from it."""

from dataclasses import dataclass

from engine.backends.base import Backend
from engine.base.clock import NEVER
from engine.search.protect.parameters import WORKING_AHEAD
from engine.search.replan.policy import Policy


@dataclass(frozen=True)
class Previous:
    """Start from the plan in the table previous_jobs."""

    freeze: int = 0  # Jobs that it starts within so many ticks of now keep their place where they can.
    when_late: str | None = None  # Its own, which holds unless another is given.
    has_new_means: bool = False  # The elements, their shifts or the routings differ from those of that plan.
    has_saved_changeovers: bool = False  # That plan had the objective changeover, and the same max_early.
    late_share: float = 0.0  # Of its products.
    has_same_risks: bool = False  # That plan had the same now, on_time_target and settings for what varies.
    is_quick: bool = False  # As in `Policy`, like the next.
    is_trial: bool = False


def policy_of(db: Backend, previous: Previous | None, when_late: str | None, *, is_reordered: bool) -> Policy:
    """It reads the tables of keys. `is_reordered` says that the margins for a stream of orders may reorder the jobs."""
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
