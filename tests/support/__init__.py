"""Plants, oracles and checkers for tests. None shares any logic with the solver."""
