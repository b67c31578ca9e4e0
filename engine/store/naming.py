"""Lets a plan share its file with the user's own tables and views.

The user's tables and views keep their names, because the user's other views and dashboards depend on those names. If
engine needs such a name, engine's table or view is stored under another name.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import count

from loaders import Notice


@dataclass
class Naming:
    """The names under which engine's tables and views are stored. `naming[name]` gives the stored name."""

    users_own: Mapping[str, str] = field(default_factory=dict)  # "table" or "view" for each lower-case name.
    stored_before: Mapping[str, str] = field(default_factory=dict)  # The previous plan's `stored_as`.
    stored_as: dict[str, str] = field(default_factory=dict)  # The stored name for each name that the user has taken.

    def __getitem__(self, ours: str) -> str:
        return self.stored_as.get(ours, ours)

    def place(self, names: Iterable[str]) -> list[str]:
        """Finds a free name for each of these names that the user has taken, and records it in `stored_as`.

        Returns a warning for each such name, unless the previous plan already used the same free name.
        """
        warnings: list[str] = []
        for name in names:
            if name not in self.users_own:
                continue
            candidates = (f"engine_{name}" + (f"_{number}" if number > 1 else "") for number in count(1))
            free = next(each for each in candidates if each not in self.users_own)
            self.stored_as[name] = free
            if self.stored_before.get(name) != free:
                message = (
                    f"Your own {self.users_own[name]} {name} in the plan's file is kept as it is, and is not read. "
                    f"The plan's {name} is stored as {free}, until you rename yours."
                )
                warnings.append(Notice(f"name-taken:{name}", message))
        return warnings
