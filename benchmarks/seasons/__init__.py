"""The parts of `benchmarks.season`: the orders of a season, the shop that works them, and what it tells engine."""
