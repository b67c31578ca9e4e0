"""What is wrong with a user's input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass

SHOWN_PER_KIND = 20  # Readers and rules stop listing a repeated fault after this many, and count the rest.


@dataclass(frozen=True)
class Problem:
    """One fault. The message gives the value, the cause and the remedy."""

    message: str
    file: str | None = None
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        row = None if self.row is None else f"row {self.row}"
        column = f"column {self.column}" if self.column else None
        where = ", ".join(part for part in (self.file, row, column) if part)
        return f"{where}: {self.message}" if where else self.message


class InputError(ValueError):
    """The input or the request cannot be used. `problems` lists every fault found."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = [problems] if isinstance(problems, Problem) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
