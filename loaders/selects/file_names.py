"""Which of the plant's files or sheets a name in a select stands for."""

from collections.abc import Iterator
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import cached_property

from loaders.base.names import key, shown, suggestion
from loaders.base.problems import InputError
from loaders.model.entry import Entry

_MOST_NAMES = 20
_MOST_MATCHES = 3


class PlantFiles:
    """Finds the plant's files and sheets by name. A folder's workbooks are opened only for a name that no file has."""

    def __init__(self, entries: list[Entry]) -> None:
        self._files = [entry for entry in entries if entry.read]
        self.read: set[str] = set()  # The names of the entries that were found, and of their workbooks.

    def find(self, name: str) -> list[Entry]:
        """Returns the entries that a name in a select stands for, and adds their names to `read`.

        A name with a star, like `BOM *`, gives all entries that fit. Any other name gives one entry or none, and raises
        InputError if several fit.
        """
        found = self._like(name) if "*" in name else self._called(name)
        if len(found) > 1 and "*" not in name:
            addresses = " and ".join(shown(entry.address) for entry in found[:_MOST_MATCHES])
            raise InputError(
                f"{shown(name)} fits {addresses}. Write one of these names in the query, in double quotes."
            )
        self.read |= {entry.name for entry in found}
        return found

    def unknown(self, name: str) -> InputError:
        """Returns the error to raise for a name that no file or sheet has."""
        stems = list(dict.fromkeys(entry.stem for entry in [*self._files, *(sheet for _, sheet in self._sheets)]))
        listed = ", ".join(map(shown, stems[:_MOST_NAMES]))
        if len(stems) > _MOST_NAMES:
            listed += " and more"
        hint = suggestion(name, stems) or (f" The plant has {listed}." if stems else "")
        return InputError(
            f"The plant has no file or sheet {shown(name)}.{hint} For a table of a database, give source."
        )

    def _called(self, name: str) -> list[Entry]:
        """Returns the entries of the first way that finds any for this name."""
        return next(filter(None, self._ways_to_find(name)), [])

    def _ways_to_find(self, name: str) -> Iterator[list[Entry]]:
        """Yields the entries that each way of comparing names finds, from the strictest way to the loosest."""
        yield [entry for entry in self._files if name == entry.address]
        yield [entry for entry in self._files if name.casefold() == entry.stem.casefold()]
        yield [entry for entry in self._files if key(name) in (key(entry.stem), key(entry.address))]
        yield self._in_books(
            [
                (book, sheet)
                for book, sheet in self._sheets
                if key(name) in (key(sheet.stem), key(sheet.address), key(book.stem + sheet.stem))
            ]
        )
        # A workbook that is the whole plant has its sheets as entries, each named "book.xlsx, sheet Orders".
        yield [entry for entry in self._files if key(name) in _keys_with_book(entry)]

    def _like(self, pattern: str) -> list[Entry]:
        """Returns the files whose names fit a pattern with stars, or else the sheets whose names fit."""

        def fits(entry: Entry) -> bool:
            wanted = pattern.casefold().replace("[", "[[]")
            return any(fnmatchcase(name.casefold(), wanted) for name in (entry.stem, entry.address))

        if files := list(filter(fits, self._files)):
            return files
        return self._in_books([(book, sheet) for book, sheet in self._sheets if fits(sheet)])

    def _in_books(self, found: list[tuple[Entry, Entry]]) -> list[Entry]:
        """Takes pairs of a workbook and a sheet. Notes the workbooks as read, and returns the sheets."""
        self.read |= {book.name for book, _ in found}
        return [sheet for _, sheet in found]

    @cached_property
    def _sheets(self) -> list[tuple[Entry, Entry]]:
        """Returns a pair of the workbook and the sheet, for each sheet of each workbook in the folder."""
        sheets = []
        for book in self._files:
            with suppress(InputError, OSError):  # The workbook is then reported as a file that is not used.
                if book.sheets:
                    sheets += [(book, sheet) for sheet in book.sheets()]
        return sheets


def _keys_with_book(entry: Entry) -> tuple[str, ...]:
    """Returns the keys of a sheet's name after its workbook's name, with and without the workbook's ending.

    An entry that is no sheet has no such keys.
    """
    book, is_sheet, _ = entry.name.partition(", sheet ")
    return (key(book + entry.stem), key(book.rpartition(".")[0] + entry.stem)) if is_sheet else ()
