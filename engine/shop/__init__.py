"""The shop in memory: one `model`, the `rules` that it may have, and one `placer` that makes its schedules.

Nothing here knows of a database, so it runs unchanged in Spark's executors.
"""
