"""Starting from a previous plan: which of its jobs are today's, and what has changed since."""

from engine.replan.previous_plan import PreviousPlan

__all__ = ["PreviousPlan"]
