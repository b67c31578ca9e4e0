"""Jobs in memory, for the kernels: the `Floor` that they run on, the `Work` itself, and a `Board` to place it on.

Nothing here knows of a database, so it runs unchanged in Spark's executors.
"""
