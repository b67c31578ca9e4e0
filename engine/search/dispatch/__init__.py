"""Whole schedules in one pass each: whenever a unit comes free, it takes the waiting job that a rule prefers.

`kernel` and `dispatcher` make a pass. The other modules supply the rules: `lateness`, `fewest` and `offsets` going
forward, and `backward` for the objectives.
"""
