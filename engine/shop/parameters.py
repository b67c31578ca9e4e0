"""The size limits of the placer. The limits of the search are in `engine/search/parameters.py`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Justifying:
    most_jobs: int = 50_000  # A larger cell or part is justified in one quick sweep.
    most_sweeps: int = 12  # The most sweeps for a smaller cell or part. The sweeps end sooner if no job moves.


JUSTIFYING = Justifying()
