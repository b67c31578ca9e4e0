"""SQL for the plain cells, which need no interpretation: a test for such a cell, and the cast that reads it.

DuckDB's casts are too forgiving to be the test: they take 1_0 for 10, 01/02/03 for the year 1, and drop an offset.
"""

from dataclasses import dataclass

from loaders import schema
from loaders.base.sql_text import literals
from loaders.base.units import PERCENT, HeaderUnit
from loaders.model.cell_types import NAIVE, WHOLE, ZONED, as_text, is_number
from loaders.model.settings import Settings
from loaders.model.source import Field
from loaders.schema import Column, Type

# What exports write for an empty cell. In a column of ids these are read as ids, with a warning if it is optional.
PLACEHOLDERS = ("NULL", "null", "None", "none", "N/A", "n/a", "nan", "\\N", "-")
QUANTITIES = (Type.QUANTITY, Type.SIGNED_QUANTITY)
_WEEK = "Mon,Tue,Wed,Thu,Fri,Sat,Sun"
# Latin, Greek, Cyrillic and East Asian ranges with nothing invisible. Unicode's own classes are slow to compile.
_LETTERS = r"\x{ae}-\x{5ff}\x{3001}-\x{d7ff}"


@dataclass(frozen=True)
class Plain:
    """Two SQL expressions: `test` says whether a cell is plain, and `value` reads a plain cell."""

    test: str
    value: str


def holds_numbers(type: Type, settings: Settings) -> bool:
    if type in (Type.MOMENT, Type.UNTIL):
        return not settings.dated
    return type in (Type.SPAN, Type.COUNT, Type.RANK, Type.STEP, Type.SHARE, *QUANTITIES)


def bounds(column: Column, settings: Settings) -> tuple[int, int]:
    """Returns the least and the most that a column may hold: in years for dates, and in characters for text."""
    if column.type in (Type.MOMENT, Type.UNTIL):
        if settings.dated:
            return (1, 9999) if column.any_year else schema.YEARS
        return -schema.MAX_NUMERIC_MOMENT, schema.MAX_NUMERIC_MOMENT
    least, most = {
        Type.SPAN: (0, schema.MAX_SPAN),
        Type.COUNT: (1, schema.MAX_COUNT),
        Type.RANK: (0, schema.MAX_RANK),
        Type.STEP: (-schema.MAX_STEP, schema.MAX_STEP),
        Type.QUANTITY: (0, schema.MAX_QUANTITY),
        Type.SIGNED_QUANTITY: (-schema.MAX_QUANTITY, schema.MAX_QUANTITY),
        Type.SHARE: (0, 1),
        Type.DAYS: schema.YEARS,
    }.get(column.type, (1, schema.MAX_ID_LENGTH))
    return least, column.most or most


def choices(column: Column) -> tuple[str, ...]:
    return schema.KINDS if column.type is Type.KIND else column.choices


def plain(column: Column, field: Field, settings: Settings, *, points: bool) -> Plain:
    """Returns the test and the value for the plain cells of a field. The test is null for a null cell.

    `points` says that a point in text is sure to be a decimal point.
    """
    type = column.type
    text = as_text(field, column.type)
    least, most = bounds(column, settings)
    sql_type = settings.sql_type(type)
    if type is Type.ID:
        return Plain(_id_test(text, column, field.is_printable), text)
    if type is Type.TEXT:
        return Plain(f"{text} >= '!' and {text} < '~' and {text}[-1] between '!' and '~'", text)
    if type in (Type.KIND, Type.CHOICE):
        return Plain(f"{text} in {literals(choices(column))}", text)
    if type is Type.YES_NO:
        return Plain(f"lower({text}) in ('yes', 'no', 'true', 'false', '1', '0')", f"try_cast({text} as boolean)")
    if type is Type.STEPS:
        return Plain(rf"regexp_full_match({text}, '-|[1-9]\d{{0,10}}')", text)
    if type is Type.DAYS:
        first = f"instr('{_WEEK}', left({text}, 3))"
        last = f"instr('{_WEEK}', right({text}, 3))"
        day = f"({_WEEK.replace(',', '|')})"
        is_range = f"regexp_full_match({text}, '{day}(-{day})?') and {first} <= {last}"
        days_in_order = "".join(f"({each},)?" for each in _WEEK.split(","))
        is_list = f"regexp_full_match({text} || ',', '{days_in_order}')"
        in_range = f"substring('{_WEEK}', {first}, {last} - {first} + 3)"
        return Plain(f"({is_range} or {is_list})", f"case when contains({text}, '-') then {in_range} else {text} end")
    if type is Type.TIME_OF_DAY:
        test = rf"regexp_full_match({text}, '([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?|24:00(:00)?')"
        return Plain(test, f"try_cast({text} as time)")
    if not holds_numbers(type, settings):
        return _date(field, column, settings, least, most)
    number = _number(field, type, sql_type, least, most, points)
    if field.unit:
        number = _converted(number, field.unit, settings)
    elif type is Type.SPAN and field.sql_type == "VARCHAR":
        number = _or_whole_units(number, text, settings)
    elif type is Type.SHARE and field.sql_type == "VARCHAR":
        number = _or_whole_percent(number, text, sql_type)
    if column.positive or column.most or field.unit or type is Type.SHARE:
        above = ">" if column.positive else ">="
        return Plain(f"{number.test} and {number.value} {above} {least} and {number.value} <= {most}", number.value)
    return number


def _or_whole_units(number: Plain, text: str, settings: Settings) -> Plain:
    """Returns `number`, widened to accept durations such as 90min, 12h and 2d. Four digits keep them in range."""
    seconds = f"case {text}[-1] when 'n' then 60 when 'h' then 3600 when 'd' then 86400 end"
    spelt = f"try_cast(rtrim({text}, 'minhd') as double) * {seconds} / {settings.unit_seconds}"
    test = rf"case when {number.test} then true else regexp_full_match({text}, '\d{{1,4}}(min|h|d)') end"
    return Plain(test, f"coalesce({number.value}, {spelt})")


def _or_whole_percent(number: Plain, text: str, sql_type: str) -> Plain:
    """Returns `number`, widened to accept a whole percentage such as 5%."""
    spelt = f"try_cast(try_cast(rtrim({text}, '%') as double) / 100 as {sql_type})"
    test = rf"case when {number.test} then true else regexp_full_match({text}, '\d{{1,3}}%') end"
    return Plain(test, f"coalesce({number.value}, {spelt})")


def _converted(number: Plain, unit: HeaderUnit, settings: Settings) -> Plain:
    """Returns `number` with its value converted from the column's own unit to a share or to the plant's time unit."""
    if unit is PERCENT:
        return Plain(number.test, f"({number.value} / 100)")
    if unit.is_rate:
        return Plain(
            f"{number.test} and {number.value} > 0", f"({unit.seconds} / {number.value} / {settings.unit_seconds})"
        )
    return Plain(number.test, f"({number.value} * {unit.seconds} / {settings.unit_seconds * unit.pieces})")


def _number(field: Field, type: Type, sql_type: str, least: int, most: int, points: bool) -> Plain:
    """Returns the test and the value for a bare number. `points` says that a point in text is a decimal point."""
    text = as_text(field, type)
    whole = type in (Type.COUNT, Type.RANK)
    native_span = type is Type.SPAN and is_number(field.sql_type) and field.sql_type != "FLOAT"
    if native_span or field.sql_type.removeprefix("U") in WHOLE or field.sql_type == sql_type:
        return Plain(f"{field.sql} between {least} and {most}", f"try_cast({field.sql} as {sql_type})")
    if type is Type.STEP:
        decimals = "{1,6}"
    elif type in (Type.SHARE, *QUANTITIES):
        decimals = "{1,12}"
    else:
        decimals = "+"
    exponent = "(e0)?" if points or is_number(field.sql_type) else "e0"
    digits = max(1, len(str(most)) - 1)  # The number of digits keeps the value in range.
    sign = "-?" if least < 0 else ""
    whole_part = rf"[1-9]\d{{0,{digits - 1}}}" if least > 0 else rf"\d{{1,{digits}}}"
    fraction = "" if whole else rf"(\.\d{decimals}{exponent})?"
    form = sign + whole_part + fraction
    return Plain(f"regexp_full_match({text}, '{form}')", f"try_cast({text} as {sql_type})")


def _id_test(text: str, column: Column, is_printable: bool) -> str:
    """Returns a test for an id that has nothing to trim and is no spreadsheet error.

    The comparisons spare most ids the slower pattern. In an optional column, a placeholder such as NULL fails the test.
    """
    ascii_ends = f"{text} >= '$' and {text} < '~' and {text}[-1] between '!' and '~'"
    visible_ends = f"regexp_full_match({text}, '(?s)[$-~{_LETTERS}](.*[!-~{_LETTERS}])?')"
    if is_printable:
        ends = f"{text} >= '$' and not suffix({text}, ' ')"
    else:
        ends = f"case when {ascii_ends} then true else {visible_ends} end"
    test = f"strlen({text}) <= {schema.MAX_ID_LENGTH} and {ends}"
    return test if column.required else f"{test} and {text} not in {literals(PLACEHOLDERS)}"


def time_of_bare_date(column: Column, settings: Settings) -> str | None:
    """Returns the SQL interval to add to a date that has no time of day, or None if the date means midnight."""
    return f"interval '{settings.due_time}'" if column.is_due and settings.due_time else None


def _date(field: Field, column: Column, settings: Settings, least: int, most: int) -> Plain:
    """Returns the test and the value for an ISO date or a typed date, from the year `least` to the year `most`."""
    type = column.type
    sql_type = settings.sql_type(column.type)
    later = time_of_bare_date(column, settings)
    if field.sql_type == ZONED:
        test = f"year({field.sql}) between {least} and {most}" if settings.timezone else "false"
        return Plain(test, f"try_cast({field.sql} as {sql_type})")
    if field.sql_type in NAIVE and not (field.sql_type == "DATE" and type is Type.UNTIL):
        moment = f"try_cast({field.sql} as timestamp)"
        value = f"try({moment} + {later})" if later and field.sql_type == "DATE" else moment
        return Plain(f"year({moment}) between {least} and {most}", f"try_cast({value} as {sql_type})")
    text = as_text(field, type)
    moment = f"try_cast({text} as timestamp)"
    clock = r"([ T]\d\d:\d\d(:\d\d(\.\d+)?)?)" + ("" if type is Type.UNTIL else "?")
    test = rf"regexp_full_match({text}, '\d{{4}}-\d\d-\d\d{clock}') and year({moment}) between {least} and {most}"
    value = f"case when length({text}) = 10 then try({moment} + {later}) else {moment} end" if later else moment
    return Plain(test, f"try_cast({value} as {sql_type})")
