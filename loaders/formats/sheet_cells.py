"""A workbook's native cells as text that has only one reading."""

from datetime import date, datetime, time, timedelta

from loaders.model.cell_types import LOST_DIGITS
from loaders.schema import Type

_DIGITS_KEPT = 15
# A time of 24 hours or more in a plain h:mm cell comes as a date, just after the start of the workbook's calendar.
_DAY_ZERO = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}


def cell_text(value: object, type: Type | None = None) -> str:
    """Returns a cell's value as text. `type` is the type of our column, or None for a column that is not ours."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number(float(value), type)
    if isinstance(value, date) and type in (Type.SPAN, Type.TIME_OF_DAY) and value.year in _DAY_ZERO:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        value = moment - _DAY_ZERO[value.year]
        if moment.year == 1900 and moment.month > 2:
            value += timedelta(days=1)  # Spreadsheets count a 29 February 1900.
    if isinstance(value, timedelta):
        hours, rest = divmod(abs(value), timedelta(hours=1))
        sign = "-" if value < timedelta() else ""
        minutes_and_seconds = str(rest)[1:]  # 0:30:15 becomes :30:15.
        return f"{sign}{hours:02}{minutes_and_seconds}"
    return str(value)


def _number(value: float, type: Type | None) -> str:
    if abs(value) >= 10**_DIGITS_KEPT and type is Type.ID:
        return LOST_DIGITS
    if value.is_integer() and abs(value) < 10**_DIGITS_KEPT:
        return str(int(value))
    if type in (None, Type.ID):
        return f"{value:.{_DIGITS_KEPT}g}"
    # With an exponent, 1.234 cannot be taken for thousands.
    return repr(value) if "e" in repr(value) else f"{value!r}e0"
