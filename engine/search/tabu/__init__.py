"""Tabu search for the earliest last finish of a plain shop.

`rounds` runs a `worker` on each thread. A worker builds first plans (`dispatch`, `balance`) and improves them with its
`walker`, which drives the kernels: on the whole shop, or on `windows` of a large one. It hands each result to the
shared `elite`, and starts again from a mixture of two of its members.
"""

from engine.search.tabu.rounds import search

__all__ = ["search"]
