"""The SQL types that the cells of a source may have, and SQL that turns any cell into text."""

from collections.abc import Iterable

from loaders.model.source import Field
from loaders.schema import Type

# What a reader puts in place of an id that has lost digits, and of a formula that has no saved result.
LOST_DIGITS = "#DIGITS!"
NO_RESULT = "#FORMULA!"
WHOLE = ("TINYINT", "SMALLINT", "INTEGER", "BIGINT", "HUGEINT")
NAIVE = ("DATE", "TIMESTAMP", "TIMESTAMP_S", "TIMESTAMP_MS", "TIMESTAMP_NS")
ZONED = "TIMESTAMP WITH TIME ZONE"
_FIRST_INEXACT = {"DOUBLE": 2**53, "FLOAT": 2**24}  # A whole number of this size or more may have been rounded.


def is_number(sql_type: str) -> bool:
    return sql_type.removeprefix("U") in WHOLE or sql_type in ("DOUBLE", "FLOAT") or sql_type.startswith("DECIMAL")


def is_date(sql_type: str) -> bool:
    return sql_type in (*NAIVE, ZONED)


def as_text(field: Field, type: Type) -> str:
    """Returns SQL for a cell of any SQL type as the text that a person would have typed in a column of `type`."""
    cell = field.sql
    if field.sql_type == "VARCHAR":
        return cell
    if field.sql_type == "INTERVAL":
        return f"(cast(cast(epoch({cell}) as decimal(38, 6)) as varchar) || 's')"
    if field.sql_type == "BLOB":
        return f"coalesce(try(decode({cell})), cast({cell} as varchar))"
    if field.sql_type.endswith("[]") and type in (Type.DAYS, Type.STEPS):
        return f"array_to_string({cell}, ',')"
    if field.sql_type in ("DOUBLE", "FLOAT"):
        text = f"regexp_replace(cast({cell} as varchar), '\\.0$', '')"
        if type is not Type.ID:
            return text
        exact = _FIRST_INEXACT[field.sql_type]
        return f"case when isnan({cell}) then null when abs({cell}) >= {exact} then '{LOST_DIGITS}' else {text} end"
    if field.sql_type.startswith("DECIMAL") and type is Type.ID:
        return f"regexp_replace(cast({cell} as varchar), '\\.0+$', '')"
    return f"cast({cell} as varchar)"


def tidy_text(field: Field) -> str:
    """Returns SQL for a cell's text without its outer spaces. The result is null if no text is left."""
    return f"nullif(trim({as_text(field, Type.ID)}, ' \xa0\t'), '')"


def unambiguous_text(field: Field) -> str:
    """Returns SQL for a cell's text, in which a typed number with decimals gets the exponent `e0`.

    With the exponent, 1.250 cannot be taken for thousands.
    """
    text = as_text(field, Type.TEXT)
    return text if field.sql_type == "VARCHAR" else rf"regexp_replace({text}, '^-?\d+\.\d+$', '\0e0')"


def is_yes(field: Field) -> str:
    """Returns a test in SQL for a box that is ticked."""
    return f"lower({tidy_text(field)}) in ('1', '1.0', 'yes', 'true')"


def is_blank_row(fields: Iterable[Field]) -> str:
    """Returns a test in SQL for a row that has nothing but spaces and control characters in these fields."""
    cells = ", ".join(f"cast({field.sql} as varchar)" for field in fields)
    return rf"regexp_full_match(concat({cells}), '[\pZ\x00-\x1f]*')"
