"""One file, sheet, table or query of a plant."""

from collections.abc import Callable
from dataclasses import dataclass

from loaders.model.settings import Settings
from loaders.model.source import Source
from loaders.schema import Table

Reader = Callable[[Table, Settings], Source | None]


@dataclass(eq=False)
class Entry:
    """A file, sheet, table or query that is found but not read yet. It is read once the settings are known."""

    name: str  # The name that messages show.
    address: str  # The name that the user gives under `[tables]`.
    stem: str  # The bare name, such as `orders` for `orders.csv`.
    read: Reader | None = None  # This is None for a file that holds no table, such as a picture.
    sheets: Callable[[], list["Entry"]] | None = None  # For a workbook in a folder, this lists the sheets.
