"""Says why a plant has no plan, by keys of jobs and elements. `engine.method.refusals` words it for the user."""

import json
import re
from collections.abc import Iterable
from typing import Literal, NamedTuple, Self

Kind = Literal[
    "clash",
    "unreachable",
    "stranded",
    "no block",
    "no run",
    "overdrawn",
    "too large",
    "too few units",
    "too many ways",
    "never fits",
    "never open",
    "early changeover",  # Only pinned jobs are refused for this reason.
    "not later",
    "hopeless tether",
    "unkept tether",
]


class BrokenTether(NamedTuple):
    """A tether that begins at work under way, and that the best schedule found does not keep."""

    job_key: int
    later_key: int
    element_key: int  # -1 for a max_lag.
    wait: int  # From the first job's finish to the later job's start, in that schedule.


class Refusal(Exception):
    """Raised when no plan is found. It names the kind of reason, and the keys of the jobs and the element involved.

    Only the text of an error comes back from a Spark executor. So the text of a refusal holds all its fields, and
    `within` can rebuild the refusal from that text.
    """

    def __init__(
        self,
        kind: Kind,
        jobs: Iterable[int],
        element: int = -1,
        also: Iterable[int] = (),
        broken: Iterable[Iterable[int]] = (),
    ) -> None:
        """`also` has the other frozen jobs that cannot be reached. `broken` has the tethers that are not kept."""
        self.also = [int(job) for job in also]
        self.kind = kind
        self.jobs = [int(job) for job in jobs]
        self.element = int(element)
        self.broken = [BrokenTether._make(each) for each in broken]
        super().__init__(kind, self.jobs, self.element, self.also, self.broken)

    def __str__(self) -> str:
        return f"<no plan {json.dumps(self.args)}>"

    @classmethod
    def within(cls, text: str) -> Self | None:
        """Returns the refusal whose text is part of this error text, or None if there is none."""
        found = re.search(r"<no plan (\[.*?\])>", text)
        return cls(*json.loads(found[1])) if found else None
