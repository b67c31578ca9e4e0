"""What to tell a user about a cell that cannot be read."""

import re

from loaders.base.names import shown, suggestion
from loaders.base.units import HeaderUnit
from loaders.cells import plain
from loaders.cells.spelling import SPREADSHEET_ERRORS
from loaders.model.cell_types import LOST_DIGITS, NO_RESULT
from loaders.model.settings import Settings
from loaders.schema import KINDS, Column, Type

_FORMS = {
    Type.KIND: "a kind of element. Use machine, continuous or unlimited, or 1 to 4",
    Type.CHOICE: "one of {choices}",
    Type.YES_NO: "yes or no",
    Type.SHARE: "a share. Write it like 0.8 or 80%",
    Type.STEPS: "a list of steps. Write it like 10, 20, or - for none",
    Type.SPAN: "a duration. Write a number of {unit}, or spell it like 90min, 1h30m, 1:30 or 2d",
    Type.COUNT: "a whole number. Write one from 1 up",
    Type.RANK: "a whole number. Write one such as 1, 2 or 3, or Urgent, High, Normal or Low",
    Type.STEP: "a step. Write a number, like 10 or OP10",
    Type.DAYS: "a list of days. Write it like Mon-Fri, Sun-Thu or Sat, or give one date",
    Type.TIME_OF_DAY: "a time of day. Write it like 06:00, 22:30 or 24:00",
}
_ORDERS = {"dmy": "day first", "mdy": "month first"}
_KIND_WORDS = KINDS[:3]  # The other kinds are digits.
_ONE_FORM = "Use dates for every time in the plant, or numbers for every one."


def describe(
    fault: str, text: str | None, column: Column, unit: HeaderUnit | None, settings: Settings, evidence: str
) -> str:
    """Returns the message for a cell with the text `text` that cannot be read.

    `fault` is a word from the queries in `sql/`. `unit` is the column's own unit, if it has one. `evidence` says what
    settled the date order.
    """
    text = re.sub(r"(?<=\d)e0$", "", (text or "").strip())
    value = shown(text)
    if fault == "missing":
        found = f"{value} gives no value" if text else "The value is missing"
        return f"{found}. Fill it in, or remove the row."
    if text == NO_RESULT:
        return "The formula has no saved result. Open the workbook in a spreadsheet program, recalculate and save it."
    if text == LOST_DIGITS:
        return "This id is stored as a number too long to keep its digits. Store it as text, and enter it again."
    if re.fullmatch(SPREADSHEET_ERRORS, text):
        return f"{value} is a spreadsheet error. Mend the formula, or type the value."
    least, most = plain.bounds(column, settings)
    numbers = plain.holds_numbers(column.type, settings)
    match fault:
        case "negative":
            return f"{value} is negative. Use {least} or more."
        case "zero":
            return f"{value} is not more than 0. Give the real value, or empty the cell."
        case "range" if column.type is Type.SHARE:
            return f"{value} is more than {most:.0%}. Write a share like 0.8 or 80%."
        case "not_finite":
            return f"{value} is not a finite number. Write the real value."
        case "range" if numbers:
            word = f" {settings.time_unit}" if column.type is Type.SPAN else ""
            return f"{value} is out of range. Use {least:,} to {most:,}{word}."
        case "range":
            return f"{value} is out of range. Use a year from {least} to {most}."
        case "tiny":
            return f"{value} is too small to keep, and would become 0. Use a smaller unit."
        case "long":
            return f"{value} is longer than the {most:,} characters that an id may have. Shorten it."
        case "decimal_mark":
            return (
                f"{value} could hold decimals or thousands, and no other number settles it. "
                'Set decimal_mark = "." or decimal_mark = "," in plant.toml.'
            )
        case "date_order":
            return (
                f"{value} could be read day first or month first, and no other date settles it. "
                'Set date_order = "dmy" or date_order = "mdy" in plant.toml, or write dates like 2027-04-03.'
            )
        case "other_order":
            return (
                f"{value} is not a date when read {_ORDERS[str(settings.date_order)]}, as {evidence} requires. "
                "A plant has one date_order: rewrite the date, best like 2027-04-03."
            )
        case "timezone":
            return (
                f"{value} has a time zone, but the plant has none. "
                'Set timezone in plant.toml, like timezone = "Europe/Berlin", or give local times with no zone.'
            )
        case "date":
            return f"{value} is a date, but this plant's due dates are numbers. {_ONE_FORM}"
        case "number":
            return f"{value} is a number, but this plant's due dates are dates. {_ONE_FORM}"
    form = "a number. Write it like 12 or 12.5" if numbers else "a date. Write it like 2027-04-03 or 2027-04-03 14:30"
    guess = suggestion(text, _KIND_WORDS) if column.type is Type.KIND else ""
    form = _FORMS.get(column.type, form).format(unit=unit or settings.time_unit, choices=", ".join(column.choices))
    return f"{value} is not {form}.{guess}"
