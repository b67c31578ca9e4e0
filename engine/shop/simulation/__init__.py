"""A schedule carried out many times, with durations that vary and machines that break down.

`variation` draws the work of each run. `replay` keeps each queue in its planned order, and `in_order` is its quick
kernel for shops with few rules.
"""
