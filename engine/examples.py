"""The sample plants that `engine example` writes."""

import csv
import io
import re
import tomllib
from datetime import datetime
from pathlib import Path

from engine.base.resources import SAMPLES
from loaders import InputError, Problem
from loaders.base.names import shown, suggestion
from loaders.schema import TABLES

NAMES = {
    "gearboxes": "Two weeks of a gearbox works, as jobs: shifts, a holiday, changeovers and a continuous furnace",
    "tiny": "Eight jobs with numbers for times, small enough to plan by hand",
    "furniture": "A furniture workshop, as an ERP system exports it: orders, routings, a bill of materials and stock",
    "furniture-workbook": "The furniture workshop as one Excel workbook",
    "moulding": "A moulding shop, as orders: moulds, a setter, operators, an oven, overlap and overtime",
    "dairy": "A dairy, as orders: vats, longest waits, cream as a co-product, a crew by shift, and choices when late",
    "furniture-thursday": "The furniture workshop three days on, with work under way and a machine down",
}
_WORKBOOK = "-workbook"
_DATE_FORMATS = {
    r"\d{4}-\d\d-\d\d \d\d:\d\d": ("%Y-%m-%d %H:%M", "yyyy-mm-dd hh:mm"),
    r"\d{4}-\d\d-\d\d": ("%Y-%m-%d", "yyyy-mm-dd"),
    r"\d\d:\d\d": ("%H:%M", "hh:mm"),
}


def write(name: str, target: Path) -> list[Path]:
    """Writes a sample into a folder, or as a workbook if `target` ends in .xlsx, and returns its files.

    No file is ever replaced. One that already holds the sample is left as it is.
    """
    if name not in NAMES:
        raise InputError(f"There is no sample {shown(name)}.{suggestion(name, NAMES)} Use one of {', '.join(NAMES)}.")
    sample = SAMPLES / name.removesuffix(_WORKBOOK)
    if target.suffix.lower() == ".xlsx":
        files = {target: _workbook(sample)}
    elif name.endswith(_WORKBOOK):
        files = {target / f"{sample.name}.xlsx": _workbook(sample)}
    else:
        files = {target / path.name: path.read_bytes() for path in sorted(sample.iterdir())}
    try:
        new = {path: data for path, data in files.items() if not (path.is_file() and path.read_bytes() == data)}
        taken = {path for path in new if path.exists() or path.is_symlink()}
        if target not in files and target.is_dir():  # Another plant's tables would be read with the sample's.
            taken |= {path for path in target.iterdir() if path.stem.lower() in TABLES and path not in files}
        if taken:
            raise InputError(Problem("It exists already. Give a new folder or file name.", str(min(taken))))
        for path, data in new.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                file.write(data)
    except OSError as error:
        message = f"The sample cannot be written here: {error.strerror}. Give another place."
        raise InputError(Problem(message, str(target))) from None
    return list(files)


def _workbook(sample: Path) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2027, 1, 1)})  # so that the bytes are the same each time
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, (header, *rows) in _sheets(sample).items():
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, header, bold)
            sheet.freeze_panes(1, 0)
            for column, cells in enumerate(zip(header, *rows, strict=True)):
                sheet.set_column(column, column, max(map(len, cells)) + 3)
                for row, text in enumerate(cells[1:], start=1):
                    value, style = _cell(text)
                    sheet.write(row, column, value, style and book.add_format({"num_format": style}))
    return data.getvalue()


def _sheets(sample: Path) -> dict[str, list[list[str]]]:
    paths = [path for table in TABLES if (path := sample / f"{table}.csv").exists()]
    sheets = {path.stem: list(csv.reader(path.read_text(encoding="utf-8").splitlines())) for path in paths}
    if (toml := sample / "plant.toml").exists():
        settings = tomllib.loads(toml.read_text(encoding="utf-8"))
        sheets["settings"] = [
            ["name", "value"],
            *([name, ", ".join(each) if isinstance(each, list) else each] for name, each in settings.items()),
        ]
    return sheets


def _cell(text: str) -> tuple[object, str | None]:
    """The value that a spreadsheet makes of this text, and its number format."""
    for pattern, (spelling, style) in _DATE_FORMATS.items():
        if re.fullmatch(pattern, text):
            moment = datetime.strptime(text, spelling)
            return (moment if "%Y" in spelling else moment.time()), style
    return (float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else text), None
