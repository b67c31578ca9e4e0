"""Answers for planners, from a stored plan."""
