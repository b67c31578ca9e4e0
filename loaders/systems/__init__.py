"""What the exports of each ERP system mean. Each system's module cites the source or manual for its meanings."""

from functools import cache

from loaders.schema import Names
from loaders.systems.business_central import BUSINESS_CENTRAL
from loaders.systems.declaration import Export
from loaders.systems.erpnext import ERPNEXT
from loaders.systems.odoo import ODOO
from loaders.systems.sap import SAP

SYSTEMS = {system.name: system for system in (ODOO, ERPNEXT, SAP, BUSINESS_CENTRAL)}
NO_SYSTEM = "none"  # If the setting `system` has this value, no file is read as the export of a system.


def codes(column: str) -> list[Names]:
    """Returns the technical names that the systems have for one of our columns."""
    return [system.codes[column] for system in SYSTEMS.values() if column in system.codes]


def file_names(table: str) -> str:
    """Returns what the systems call their exports of one of our tables, with commas between the names."""
    return ", ".join(export.files for export in _exports(table))


@cache
def line_groups(table: str) -> str:
    """Returns what the systems call the lines of a document in one of our tables, with commas between the names."""
    return ", ".join(export.lines for export in _exports(table))


def implied_units() -> list[tuple[str, str]]:
    """Returns pairs of a unit that a system does not write, and the headers that always have that unit."""
    return [pair for system in SYSTEMS.values() for pair in system.implied_units.items()]


def _exports(table: str) -> list[Export]:
    exports = (system.export_of(table) for system in SYSTEMS.values())
    return [export for export in exports if export]
