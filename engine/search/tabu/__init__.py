"""Tabu search for the earliest last finish of a plain shop. `uses` applies it to a late start, and to lateness.

`rounds` runs a `worker` on each thread. A worker builds first plans (`dispatching`, `balance`) and improves them with
its `walker`. The walker drives the `kernel`, on the whole shop or on `windows` of a large shop. The worker hands each
result to the shared `elite`, and starts again from a mixture of two members of the elite.
"""
