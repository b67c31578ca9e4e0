"""Warnings that have names. A user who has read a warning can switch it off by its name."""

from collections.abc import Iterable
from typing import Self

from loaders.base.names import key


class Notice(str):
    """The text of a warning, with a name.

    The name is a few words with hyphens. A subject may follow after a colon, as in `unused-columns:orders`.
    """

    name: str
    table: str | None  # The input table that the warning is about, if the name does not give the table.

    def __new__(cls, name: str, text: str, table: str | None = None) -> Self:
        notice = super().__new__(cls, text)
        notice.name = name
        notice.table = table
        return notice

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.name, str(self)


def is_ignored(name: str, ignored: Iterable[str] | None) -> bool:
    """Returns whether the names in `ignored` switch off the warning that has this name.

    An ignored name with no subject switches off the warning for every subject.
    """
    return any(key(each) in (key(name), key(name.partition(":")[0])) for each in ignored or ())


def heeded(warnings: Iterable[str], ignored: Iterable[str] | None) -> list[str]:
    """Returns the warnings that are not switched off. `ignored` is the setting `ignore_warnings`."""
    return [each for each in warnings if not (isinstance(each, Notice) and is_ignored(each.name, ignored))]
