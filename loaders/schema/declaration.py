"""The terms in which a table and its columns are declared."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple

Form = Literal["jobs", "orders"]
KINDS = ("machine", "continuous", "unlimited", "1", "2", "3", "4")
NO_STEPS = "-"
# An indented bill of materials has one of these in place of parent_id. An outline is sure to be like 1.2.1.
LEVEL = "level"
OUTLINE = "outline"


class Type(Enum):
    """What a column holds. `Settings.sql_type` gives the SQL type."""

    ID = "id"  # VARCHAR, as typed but for outer spaces
    TEXT = "text"  # VARCHAR, likewise, but any text will do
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
    """What people call a column or a table, as lists with commas between, the likeliest first."""

    sure: str = ""
    loose: str = ""  # read only where no sure name is present
    doubtful: str = ""  # never read, but offered as what it might be


@dataclass(frozen=True)
class Column:
    name: str
    type: Type
    comment: str
    required: bool = False
    # The format version that introduced it. Plants may have a column of their own by the name of one that is newer
    # than its table, so a value that cannot be read there gets a warning and no refusal.
    since: int = 1
    headers: Names = Names()
    choices: tuple[str, ...] = ()  # of a CHOICE, in lower case
    most: int | None = None  # of a number, in place of its type's limit
    positive: bool = False  # of a number: 0 is a fault
    any_year: bool = False  # of a time, so that 9999-12-31 can stand for "for good"

    @property
    def is_due(self) -> bool:
        """Whether a bare date in it takes the setting `due_time`."""
        return self.name == "due"


@dataclass(frozen=True)
class Table:
    name: str
    comment: str
    columns: tuple[Column, ...]
    # The format version that introduced it. A file with a newer table's name is left unused if it does not fit.
    since: int = 1
    form: Form | None = None  # the only form of plant that has it
    names: Names = Names()


@dataclass(frozen=True)
class AnyTable(Table):
    """Stands for a file that is read with whatever columns it has, as the input of a query."""

    name: str = "file"
    comment: str = ""
    columns: tuple[Column, ...] = ()
    likely_headers: frozenset[str] = frozenset()  # as keys. They help to find the header row.
