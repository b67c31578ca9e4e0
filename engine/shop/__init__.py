"""The shop in memory: one `model`, the `rules` that a shop may have, and one `placer` that makes its schedules.

Nothing in this package knows of a database, so the package runs unchanged in Spark's executors.
"""
