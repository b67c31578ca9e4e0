"""The placer's kernels: `timeline` holds what is placed, `gaps` finds room, `choice` picks a mode and a unit, and
`serial` and `justify` go through all the jobs."""
