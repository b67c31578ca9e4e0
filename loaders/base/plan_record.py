"""What a stored plan records about itself. The record tells the plan's own tables from the user's tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from loaders.base.sql_text import query


@dataclass(frozen=True)
class PlanRecord:
    format_version: int
    results: tuple[str, ...] = ()  # The result tables and views that the solve wrote.
    # For each of our names that the user had taken, the name under which our table or view is stored.
    stored_as: Mapping[str, str] = field(default_factory=dict)
    # Each (table, column) of ours where the user has a column of their own under that name.
    users_own: tuple[tuple[str, str], ...] = ()
    # The `frozen_digest` of the jobs just after the orders were exploded, if `wip` froze any job.
    running: str | None = None

    @classmethod
    def of(cls, settings: Mapping[str, str | None]) -> Self:
        """Reads the record from a plan's table `settings`, which is given as a value for each name."""
        version = settings.get("format_version") or ""
        pairs = (pair.partition("=") for pair in _listed(settings.get("stored_as")))
        own_columns = (each.partition(".") for each in _listed(settings.get("users_own")))
        return cls(
            int(version) if version.isdecimal() else 1,
            _listed(settings.get("results")),
            {ours: stored for ours, _, stored in pairs},
            tuple((table, column) for table, _, column in own_columns),
            settings.get("running"),
        )

    def rows(self) -> list[tuple[str, str | None]]:
        """Returns the record as rows of name and value, for the plan's table `settings`."""
        rows = [("format_version", str(self.format_version)), ("results", ",".join(self.results) or None)]
        pairs = ",".join(f"{ours}={stored}" for ours, stored in self.stored_as.items())
        own = ",".join(f"{table}.{column}" for table, column in self.users_own)
        optional_rows = (("stored_as", pairs), ("users_own", own), ("running", self.running))
        return rows + [(name, value) for name, value in optional_rows if value]

    def input_name(self, table: str, since: int) -> str | None:
        """Returns the name of one of our input tables in the plan's file.

        `since` is the format version that introduced the table. Returns None if the plan is older than the table.
        """
        return self.stored_as.get(table, table) if since <= self.format_version else None

    def result_name(self, result: str) -> str | None:
        """Returns the name of one of our results in the plan's file, or None if the solve did not write that result."""
        return self.stored_as.get(result, result) if result in self.results else None


def frozen_digest(relation: str, job_id: str = "job_id", fixed_start: str = "fixed_start") -> str:
    """Returns the query for a value that changes with any edit of `fixed_start` in a relation of jobs."""
    return query("frozen_digest", relation=relation, job_id=job_id, fixed_start=fixed_start)


def _listed(names: str | None) -> tuple[str, ...]:
    return tuple(names.split(",")) if names else ()
