"""The compiled part of the tabu search over a plain shop."""
