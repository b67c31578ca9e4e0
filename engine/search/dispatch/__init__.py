"""Whole schedules in one pass each: whenever a unit comes free, it takes the waiting job that a rule prefers.

`kernel` and `dispatcher` make a pass. `lateness`, `urgency` and `fewest` supply the rules against lateness, and
`backward` supplies the rules for the objectives.
"""
