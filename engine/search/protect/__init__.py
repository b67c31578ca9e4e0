"""`on_time_target`: starting work earlier, until the wanted share of the products is on time when durations vary.

A family of schedules has one number, its caution, and `protecting` looks for the least caution that is enough. In
`margins` the jobs keep their order and move earlier. Where new orders keep coming, `room` finds starts that leave room
for the new orders, and `working_ahead` dispatches the jobs from those starts. `chances` counts what is on time in many
runs.
"""
