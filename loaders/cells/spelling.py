"""Reading the cells of a column that are not plainly written. Each distinct spelling is read once, in SQL."""

from loaders.base.sql_text import literal, literals, query
from loaders.base.units import PERCENT, HeaderUnit
from loaders.cells import plain
from loaders.model.cell_types import as_text, is_number
from loaders.model.settings import Settings
from loaders.model.source import Field, Source, Workspace
from loaders.schema import Column, Type

# Spreadsheet errors as English, German and Russian Excel write them, and the workbook reader's own marks.
SPREADSHEET_ERRORS = (
    "#(N/A|NAME[?]|GETTING_DATA|NV|Н/Д|ИМЯ[?]|(DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR|BEZUG|WERT|ZAHL|ЗНАЧ|ССЫЛКА"
    "|ДЕЛ/0|ЧИСЛО|DIGITS|FORMULA)!|####+)"
)
DAY_NUMBERS = (36_526, 73_050)  # The day numbers of a spreadsheet's dates from 2000 to 2099.
_BLANKS = ("", "-", "--", "null", "none", "na", "n/a", "n.a.", "nat", "<na>", "\\n", "(null)")
_OWN_BLANKS = {Type.ID: ("",), Type.TEXT: ("",), Type.STEPS: tuple(sorted({*_BLANKS} - {"-", "--", "none"}))}
_STEP_WORD = "(operation|oper|opn?|step|seq|vorgang|avo|ag)[ .:#_-]*"
_STEPS = {  # The queries in `sql/` that read a spelling of each type, in order.
    Type.ID: ("read_id",),
    Type.TEXT: ("read_text",),
    Type.KIND: ("read_choice",),
    Type.CHOICE: ("read_choice",),
    Type.YES_NO: ("read_yes_no",),
    Type.STEPS: ("read_steps",),
    Type.DAYS: ("split_moment", "clock", "read_moment", "read_days"),
    Type.SPAN: ("split_span", "numbers", "read_span"),
    Type.TIME_OF_DAY: ("split_time_of_day", "clock", "read_time_of_day"),
}
_NUMBER_STEPS = ("split_number", "numbers", "read_number")
_DATE_STEPS = ("split_moment", "clock", "read_moment")
_DAY_SECONDS = 86400
_NO_LOOKUP = "(select '' as spelling, '' as fault where false)"


class Spellings:
    """One column of a staged source, with a table that gives each odd spelling its value or its fault."""

    def __init__(
        self, space: Workspace, source: Source, staged: str, column: Column, field: Field, settings: Settings
    ) -> None:
        self.space = space
        self.source = source
        self.column = column
        self.field = field
        self.text = as_text(field, column.type)
        self.plain = plain.plain(column, field, settings, points=settings.decimal_mark == ".")
        self.tolerant = False  # In a tolerant column a fault is only a warning, and hints settle nothing for others.
        self.lookup = _NO_LOOKUP
        self.faults: set[str] = set()
        self.hints: dict[str, tuple[int, str]] = {}  # For each hint, how many spellings give it, and one example.
        blanks = literals(_OWN_BLANKS.get(column.type, _BLANKS))
        select = query("spellings", text=self.text, staged=staged, plain=self.plain.test, blanks=blanks)
        self._spellings, self.count = space.table(select)

    @property
    def is_typed(self) -> bool:
        """Returns whether the cells' text is DuckDB's own rendering, in which a point is a decimal point."""
        return is_number(self.field.sql_type) or self.field.sql_type == "INTERVAL"

    def read(self, settings: Settings, *, point_is_usual: bool) -> None:
        """Reads every spelling, and sets `lookup`, `faults` and `hints`.

        The date order and the decimal mark come from `settings`, and may be unknown. With `point_is_usual`, a number
        such as 1.250 is read with a decimal point if the mark is unknown.
        """
        if not self.count:
            return
        type = self.column.type
        least, most = plain.bounds(self.column, settings)
        usual_steps = _NUMBER_STEPS if plain.holds_numbers(type, settings) else _DATE_STEPS
        steps = _STEPS.get(type, usual_steps)
        unit = self.field.unit or HeaderUnit(settings.time_unit, settings.unit_seconds)
        parts = {
            "sql_type": settings.sql_type(type),
            "least": least,
            "most": most,
            "whole": type in (Type.COUNT, Type.RANK),
            "is_moment": type in (Type.MOMENT, Type.UNTIL),
            "includes_day": type is Type.UNTIL,
            "zoned": settings.timezone is not None,
            "unit_seconds": settings.unit_seconds,
            "date_order": literal(settings.date_order),
            "mark": literal("." if self.is_typed else settings.decimal_mark),
            "point_is_usual": point_is_usual,
            "choices": f"[{', '.join(map(literal, plain.choices(self.column)))}]",
            "positive": self.column.positive,
            "is_quantity": type in plain.QUANTITIES,
            "is_share": type is Type.SHARE,
            "in_percent": unit is PERCENT,
            "bare_seconds": unit.seconds,
            "pieces": unit.pieces,
            "is_rate": unit.is_rate,
            "in_minutes": self.field.unit is not None and unit.name == "minutes",
            "in_days": self.field.unit is not None and unit.seconds >= _DAY_SECONDS,
            "is_rank": type is Type.RANK,
            "bare_time": plain.time_of_bare_date(self.column, settings) or "interval '0 seconds'",
            "first_day_number": DAY_NUMBERS[0],
            "last_day_number": DAY_NUMBERS[1],
            "is_step": type is Type.STEP,
            "step_word": literal(_STEP_WORD),
            "placeholders": literals(plain.PLACEHOLDERS),
            "marks": literal(SPREADSHEET_ERRORS),
        }
        select = self._spellings
        for step in steps:
            select = f"({query(step, previous=select, **parts)})"
        self.lookup, _ = self.space.table(select)
        findings = self.space.con.execute(query("findings", lookup=self.lookup)).fetchall()
        self.faults = {fault for fault, *_ in findings if fault}
        self.hints = {
            hint: (count, example)
            for _, hint, count, example in findings
            if hint and not (self.is_typed and hint in ".,")
        }
