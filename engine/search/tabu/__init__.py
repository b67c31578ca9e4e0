"""Tabu search for the earliest last finish of a plain shop. `uses` turns that into a late start, or no lateness.

`rounds` runs a `worker` on each thread. A worker builds first plans (`dispatching`, `balance`) and improves them with
its `walker`, which drives the `kernel`: on the whole shop, or on `windows` of a large one. It hands each result to the
shared `elite`, and starts again from a mixture of two of its members.
"""
