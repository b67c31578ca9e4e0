"""Which ERP system a file comes from, and where that system's fields are among the file's headers."""

from collections.abc import Sequence
from dataclasses import dataclass

from loaders.base.names import key, keys
from loaders.naming.likeness import is_percent, line_field, line_part
from loaders.schema import TABLES
from loaders.systems import NO_SYSTEM, SYSTEMS
from loaders.systems.declaration import Export, Label, System

_TELLING_LINES = 2  # This many headers of lines show a system. One header such as `Qty (items)` may be anyone's.


@dataclass(frozen=True)
class Recognised:
    """The headers of a file that is known to be the export of an ERP system."""

    system: System
    export: Export
    headers: tuple[str, ...]

    def place(self, label: Label | None) -> int | None:
        """Returns the position of the header with this label, or None. A line's field goes before the head's."""
        places = self._places(label) if label else []
        return places[0] if places else None

    def has_label(self, header: str, label: Label) -> bool:
        return any(self.headers[place] == header for place in self._places(label))

    @property
    def labels(self) -> list[Label]:
        """Returns the labels of the fields that are no column of ours, but say which rows count and how."""
        export = self.export
        labels = [export.version, export.is_default, export.is_for_lot, *(rule.label for rule in export.left_out)]
        return [label for label in labels if label]

    @property
    def line_places(self) -> set[int]:
        """Returns the positions of the fields of a document's lines. A plain list has no such fields."""
        return {place for place, header in enumerate(self.headers) if line_part(self.export.table, header)}

    @property
    def not_read(self) -> set[int]:
        """Returns the positions of the headers that only look like a column of ours."""
        return set(self._places(Label(self.export.not_read)))

    @property
    def has_effect(self) -> bool:
        """Returns whether the file has any field to which the system gives a meaning."""
        labels = [*self.labels, *(meaning.label for meaning in self.export.meanings)]
        return bool(self.not_read) or any(self.place(label) is not None for label in labels)

    def _places(self, label: Label) -> list[int]:
        """Returns the positions of all headers with this label. The header that counts comes first."""
        return [place for name in keys(label.headers) for place in self._named(name, label)]

    def _named(self, name: str, label: Label) -> list[int]:
        """Returns the positions of the headers that have one name of the label, with the lines' fields first."""
        of_lines: list[int] = []
        of_head: list[int] = []
        for place, header in enumerate(self.headers):
            line = line_part(self.export.table, header)
            spelt = (line or header).casefold() if label.is_exact else key(line or header)
            if spelt != name or is_percent(header):
                continue
            if line:
                of_lines.append(place)
            else:
                of_head.append(place)
        return of_head if label.of_head else of_lines + of_head


def recognise(table: str, headers: Sequence[str], named_system: str | None) -> Recognised | None:
    """Returns the system and the export that a file with these headers comes from, or None.

    `named_system` is the setting `system`. If the setting is None, the headers must show the system. A file that spells
    all its required columns as we do was made for us, and so is no system's export.
    """
    if named_system == NO_SYSTEM or table not in TABLES:
        return None
    is_own = all(column.name in headers for column in TABLES[table].columns if column.required)
    systems = [SYSTEMS[named_system]] if named_system else list(SYSTEMS.values())
    for system in systems:
        export = system.export_of(table)
        if export is None or (is_own and not export.in_own_files):
            continue
        if named_system or _shows(system, export, headers):
            return Recognised(system, export, tuple(headers))
    return None


def tables_with_lines(headers: Sequence[str]) -> list[str]:
    """Returns our tables whose lines the file has. One export of bills may hold components and operations."""
    return [table for table in TABLES if sum(1 for header in headers if line_part(table, header)) >= _TELLING_LINES]


def is_head_field(header: str) -> bool:
    """In a file with lines, returns whether this field is the document's own, and not of any list in it."""
    return "/" not in header.removesuffix("/id") and not any(line_part(table, header) for table in TABLES)


def _shows(system: System, export: Export, headers: Sequence[str]) -> bool:
    """Returns whether the headers show that the file is this export of this system."""
    spelt = {header.casefold() for header in headers}
    if any(spelt >= set(sign.casefold().split(", ")) for sign in export.signs):
        return True
    line_headers = [header for header in headers if line_field(system, export.table, header) is not None]
    return len(line_headers) >= _TELLING_LINES
