"""`on_time_target`: starting work earlier, until so many products are on time when durations vary.

A family of schedules has one number, its caution, and `protecting` looks for the least caution that is enough. In
`margins` the jobs keep their order and move earlier. Where new orders keep coming, `room` finds starts that leave room
for those, and `working_ahead` gives the jobs a new order from there. `chances` counts what is on time in many runs.
"""
