"""The limits on the effort that goes into the choices. No limit looks at the clock."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Trials:
    """A trial of routes places the jobs in memory. A trial of part shipments explodes the orders and plans them."""

    jobs_placed: int = 300_000  # The total over all the trials of routes. A shop of 2,000 jobs gets 150 trials.
    least_of_routes: int = 30  # The fewest trials of routes.
    most_of_routes: int = 400  # The most trials of routes.
    most_jobs_for_all_rules: int = 300  # A larger shop is placed in two orders only, and not by every dispatch rule.
    most_parts: int = 12  # The most parts in which one line ships.
    # Each pair has a number of jobs, and the trials that a shop of up to that size gets.
    of_lot_splits: tuple[tuple[int, int], ...] = ((300, 12), (20_000, 4))

    def of_routes(self, jobs: int) -> int:
        """Returns how many trials of routes a shop with this many jobs gets."""
        return min(max(self.jobs_placed // jobs, self.least_of_routes), self.most_of_routes)

    def of_splits(self, jobs: int) -> int:
        """Returns how many trials a shop with this many jobs gets to find the size of a first part."""
        return next((trials for most_jobs, trials in self.of_lot_splits if jobs <= most_jobs), 0)


TRIALS = Trials()
