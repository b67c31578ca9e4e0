"""The placer's kernels.

`timeline` holds what is placed, and `gaps` finds room. `choice` picks a mode and a unit. `serial` and `justify` go
through all the jobs.
"""
