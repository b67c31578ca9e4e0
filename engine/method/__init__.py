"""The method, from a valid plant's tables to its results. `docs/method.md` describes it, and `planner` runs it."""
