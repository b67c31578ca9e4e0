"""What a replan is told about the time since the previous plan, and about how hard it should try."""

from typing import NamedTuple


class Policy(NamedTuple):
    when_late: str
    freeze_until: int  # Jobs that the previous plan starts before this keep their place in the queue.
    has_relief: bool  # Something other than overtime has changed that may make room for late work.
    has_new_goal: bool = False  # A priority, a late_weight or when_late has changed. That counts as relief too.
    has_saved_changeovers: bool = False  # The previous plan had the objective changeover, and the same max_early.
    only_holds: bool = False  # A later step gives the jobs a new order, so a search for less lateness would be wasted.
    has_same_risks: bool = False  # The previous plan had the same now, on_time_target and settings for what varies.
    is_quick: bool = False  # For a what-if: a shop that is short of time is not searched, as its gains would be noise.
    is_trial: bool = False  # Nobody reads the bounds, or what a fresh plan would gain.
