"""What calamine does not tell of an xlsx file: how much memory a sheet needs, its error cells and number formats."""

import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from xml.parsers import expat
from zipfile import ZipFile

from loaders.model.cell_types import NO_RESULT

Cell = tuple[int, int]  # A row and a column, both from 0.
Attributes = dict[str, str]
_BUILT_IN_FORMATS = {
    **dict.fromkeys(("14", "15", "16", "17"), "yyyy-mm-dd"),
    **dict.fromkeys(("18", "19", "20", "21", "45", "46", "47"), "h:mm"),
    "22": "yyyy-mm-dd h:mm",
}


@dataclass
class Survey:
    """What one pass over a sheet's XML has found."""

    cells: int = 0  # The number of cells in the rectangle around the values.
    corner: Cell = (0, 0)  # The last row and the last column that have a value.
    characters: int = 0  # The length of the shared texts, counted at each use.
    # The error text for each faulty cell that would otherwise pass for empty, or for 0.
    marks: dict[Cell, str] = field(default_factory=dict)
    midnights: set[Cell] = field(default_factory=set)  # Cells that show the time 00:00, and so are not bare dates.
    percents: set[Cell] = field(default_factory=set)  # Cells in percent, which show the value 0.8 as 80%.
    padded: dict[Cell, int] = field(default_factory=dict)  # The number of digits of each cell with leading zeros.


class Package:
    """The parts of an xlsx file that its sheets share."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self._sheets: dict[str, str] = {}
        self.is_uncalculated = False
        self.formats: list[str] = []  # The number format of each style, without its quoted and bracketed text.
        self.text_lengths: list[int] = []
        self._read_sheets()
        self._read_formats()
        self._read_text_lengths()

    def survey(self, sheet: str) -> Survey:
        scan = _Scan(self)
        self._parse(self._sheets[sheet], scan.start, scan.text)
        return scan.finish()

    def _read_sheets(self) -> None:
        targets = {}

        def start(tag: str, attributes: Attributes) -> None:
            if tag == "Relationship":
                absolute = posixpath.normpath(posixpath.join("/xl", attributes["Target"]))
                targets[attributes["Id"]] = absolute[1:]
            elif tag == "sheet":
                link = next((value for name, value in attributes.items() if name.endswith(":id")), "")
                self._sheets[attributes["name"]] = targets.get(link, "")
            elif tag == "calcPr":
                self.is_uncalculated = attributes.get("fullCalcOnLoad") in ("1", "true")

        self._parse("xl/_rels/workbook.xml.rels", start)
        self._parse("xl/workbook.xml", start)

    def _read_formats(self) -> None:
        codes = dict(_BUILT_IN_FORMATS)
        section = ""

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal section
            if tag in ("cellXfs", "cellStyleXfs", "dxfs"):
                section = tag
            elif tag == "numFmt" and not section:
                code = attributes["formatCode"].lower()
                codes[attributes["numFmtId"]] = re.sub(r'"[^"]*"|\\.|\[(?!h+\])[^]]*\]|general', "", code)
            elif tag == "xf" and section == "cellXfs":
                self.formats.append(codes.get(attributes.get("numFmtId", "0"), ""))

        self._parse("xl/styles.xml", start)

    def _read_text_lengths(self) -> None:
        def start(tag: str, _: Attributes) -> None:
            if tag == "si":
                self.text_lengths.append(0)

        def text(data: str) -> None:
            if self.text_lengths:
                self.text_lengths[-1] += len(data)

        self._parse("xl/sharedStrings.xml", start, text)

    def _parse(
        self, part: str, start: Callable[[str, Attributes], None], text: Callable[[str], None] | None = None
    ) -> None:
        """Parses one XML file of the archive, if it is there. Calls `start` for each tag, and `text` for each text."""
        if part.lower() in self._parts:
            parser = expat.ParserCreate()
            parser.buffer_text = True
            parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
            parser.CharacterDataHandler = text
            with self._archive.open(self._parts[part.lower()]) as file:
                parser.ParseFile(file)


class _Scan:
    """One pass over a sheet's XML. A cell is judged when the next one starts."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self.survey = Survey()
        self.row = -1
        self.column = -1
        self.rows: set[int] = set()
        self.columns: set[int] = set()
        self.tag = ""
        self.value = ""
        self.cell: Attributes | None = None
        self.is_formula = False
        self.has_result = False  # Some formula of the sheet has a saved result other than 0.
        self.zeros: list[Cell] = []  # The formulas whose saved result is 0.

    def start(self, tag: str, attributes: Attributes) -> None:
        self.tag = tag
        if tag == "c":
            self._judge()
            self.cell = attributes
            if name := attributes.get("r"):
                letters = name.rstrip("0123456789")
                self.row = int(name[len(letters) :]) - 1
                self.column = _column_index(letters)
            else:
                self.column += 1
        elif tag == "row":
            self._judge()
            self.row = int(attributes["r"]) - 1 if "r" in attributes else self.row + 1
            self.column = -1
        elif tag == "f":
            self.is_formula = True
        elif tag in ("v", "is"):
            self.rows.add(self.row)
            self.columns.add(self.column)
        elif tag == "extLst":  # Validation rules follow, with formulas that belong to no cell.
            self._judge()

    def text(self, data: str) -> None:
        if self.tag == "v":
            self.value += data.strip()

    def finish(self) -> Survey:
        self._judge()
        survey = self.survey
        # A program that writes formulas but cannot work them out saves 0 for each, and asks for a recalculation.
        if self.package.is_uncalculated and not self.has_result:
            survey.marks.update(dict.fromkeys(self.zeros, NO_RESULT))
        if self.rows:
            survey.corner = max(self.rows), max(self.columns)
            height = max(self.rows) - min(self.rows) + 1
            width = max(self.columns) - min(self.columns) + 1
            survey.cells = height * width
        return survey

    def _judge(self) -> None:
        """Notes in the survey what is special about the cell that was just read, and then forgets the cell."""
        attributes = self.cell
        value = self.value
        is_formula = self.is_formula
        self.cell = None
        self.value = ""
        self.is_formula = False
        if attributes is None:
            return
        kind = attributes.get("t", "n")  # "n" is a number, "s" a shared text, and "e" an error.
        cell = (self.row, self.column)
        survey = self.survey
        if kind == "s" and value:
            survey.characters += self.package.text_lengths[int(value)]
        elif kind == "e":
            survey.marks[cell] = value or "#N/A"
        elif kind == "n" and value and "s" in attributes and self.package.formats:
            code = self.package.formats[int(attributes["s"])]
            if value[0] == "-" and re.search("[dhy]", code):
                survey.marks[cell] = "#####"
            elif "h" in code and float(value).is_integer():
                survey.midnights.add(cell)
            elif "%" in code:
                survey.percents.add(cell)
            elif len(code) > 1 and not code.strip("0"):
                survey.padded[cell] = len(code)
        if is_formula:
            if kind == "n" and not value:
                survey.marks[cell] = NO_RESULT
            elif value == "0":
                self.zeros.append(cell)
            else:
                self.has_result = True


@cache
def _column_index(letters: str) -> int:
    """Returns the index of the column with these letters. A gives 0, and AA gives 26."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
