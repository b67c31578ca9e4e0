"""What a schedule costs. `terms` has the goal and its one evaluator, and `builders` the terms of each criterion."""
