"""A production planner that meets every due date and starts work as late as it can."""
