"""The terms in which a table and its columns are declared."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple

Form = Literal["jobs", "orders"]
KINDS = ("machine", "continuous", "unlimited", "1", "2", "3", "4")
NO_STEPS = "-"
# An indented bill of materials has one of these columns in place of parent_id. An outline is sure to be like 1.2.1.
LEVEL = "level"
OUTLINE = "outline"


class Type(Enum):
    """What a column holds. `Settings.sql_type` gives the SQL type."""

    ID = "id"  # VARCHAR, as typed but for outer spaces
    TEXT = "text"  # VARCHAR, as typed but for outer spaces; any text will do
    KIND = "kind"  # VARCHAR, one of KINDS
    CHOICE = "choice"  # VARCHAR, one of the column's `choices`
    YES_NO = "yes or no"  # BOOLEAN
    SPAN = "duration"  # DOUBLE, in the plant's time unit, from 0 to MAX_SPAN
    MOMENT = "time"  # DECIMAL(18,6), TIMESTAMP or TIMESTAMPTZ
    UNTIL = "end time"  # a MOMENT, where a bare date includes that day: it is stored as the next midnight
    COUNT = "count"  # INTEGER, from 1
    RANK = "whole number"  # INTEGER, from 0
    STEP = "step"  # DECIMAL(18,6)
    STEPS = "steps"  # VARCHAR, stored as 10,20.5 or as NO_STEPS
    QUANTITY = "quantity"  # DECIMAL(38,12), from 0 to MAX_QUANTITY; a fraction such as 1/248 is rounded to fit
    SIGNED_QUANTITY = "signed quantity"  # a QUANTITY that may be negative
    SHARE = "share"  # DECIMAL(18,12), from 0 to 1; written 0.8 or 80%
    DAYS = "days"  # VARCHAR, stored as a list of English days, Mon,Tue,Wed, or as one date, 2027-01-09
    TIME_OF_DAY = "time of day"  # TIME, where 24:00 is valid


class Names(NamedTuple):
    """What people call a column or a table. Each field lists names with commas between them, the likeliest first."""

    sure: str = ""
    loose: str = ""  # These names are read only where no sure name is present.
    doubtful: str = ""  # These names are not read, but a message says which column or table they might mean.


@dataclass(frozen=True)
class Column:
    name: str
    type: Type
    comment: str
    required: bool = False
    # The format version that introduced the column. If the column is newer than its table, a plant may have its own
    # column of that name. So a value that cannot be read in such a column gets a warning, and is not refused.
    since: int = 1
    headers: Names = Names()
    choices: tuple[str, ...] = ()  # The words that a CHOICE allows, in lower case.
    most: int | None = None  # The greatest number that is allowed, in place of the type's limit.
    positive: bool = False  # The number 0 is a fault.
    any_year: bool = False  # A date may have any year, so that 9999-12-31 can mean "forever".

    @property
    def is_due(self) -> bool:
        """Returns whether a date with no time of day in this column takes the setting `due_time`."""
        return self.name == "due"


@dataclass(frozen=True)
class Table:
    name: str
    comment: str
    columns: tuple[Column, ...]
    # The format version that introduced the table. A file with a newer table's name is left unused if it does not fit.
    since: int = 1
    form: Form | None = None  # The only form of plant that has the table, or None if both forms have it.
    names: Names = Names()


@dataclass(frozen=True)
class AnyTable(Table):
    """Stands for a file that is read with whatever columns it has, as the input of a query."""

    name: str = "file"
    comment: str = ""
    columns: tuple[Column, ...] = ()
    likely_headers: frozenset[str] = frozenset()  # The keys of expected headers, which help to find the header row.
