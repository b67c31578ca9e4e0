"""Warnings about values that are valid, but probably not what their owner means."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from loaders.base.names import shown, suggestion
from loaders.base.notices import Notice
from loaders.base.problems import SHOWN_PER_KIND
from loaders.base.sql_text import identifier, literal, query
from loaders.model.cell_types import as_text
from loaders.model.settings import Settings
from loaders.model.source import Workspace
from loaders.naming.headers import Sources
from loaders.schema import TABLES, Type

_DAY_NUMBERS = (45_000, 50_000)  # The day numbers of a spreadsheet's dates from 2023 to 2036.
_FAR_YEARS = 5
# These lengths of time are in seconds.
_MINUTE = 60
_HOUR = 3600
_DAY = 86_400
_LONGEST_NIGHT_SHIFT = 14 * _HOUR
_SHORTEST_SHIFT = 15 * _MINUTE
_MOST_DAYS_OF_LEAD = 365
_LARGE_SCRAP = 0.5
# Dates that delay work if they lie far ahead. A due date far in the past is odd too.
_DATES = {"orders": "due", "products": "due", "jobs": "release", "stock": "available_at", "closures": "from_at"}


def _is_odd_shift(start: float | None, end: float | None) -> bool:
    """Returns whether a shift is very short, or a very long night shift such as 8:00 to 4:00.

    `start` and `end` are seconds after midnight. A shift of 24 hours is not odd, even if it ends a minute short.
    """
    if start is None or end is None:
        return False
    length = (end - start) % _DAY
    passes_midnight = 0 < end < start
    return 0 < length < _SHORTEST_SHIFT or (passes_midnight and _LONGEST_NIGHT_SHIFT < length < _DAY - _MINUTE)


class Doubts:
    """Finds the warnings about unlikely values. A check runs a query only if the plant has the check's column.

    `dues` is the name of the table that has the due dates.
    """

    def __init__(self, space: Workspace, sources: Sources, dues: str, settings: Settings) -> None:
        self._space = space
        self._dues = dues
        self._settings = settings
        self._sources = {
            name: (source, layout) for name, (source, layout) in sources.items() if source.origin.row_count
        }

    def find(self) -> Iterator[str]:
        for table in self._sources:
            yield from self._swallowed_rows(table)
        if "routings" in self._sources:
            yield from self._outline_steps()
        if self._has(self._dues, "priority"):
            yield from self._priority_zero()
        if self._has("bom", "scrap"):
            yield from self._large_scrap()
        if not self._settings.dated:
            yield from self._day_numbers()
            return
        yield from self._dates()
        if "shifts" in self._sources:
            yield from self._calendars()
        if self._has("items", "lead_time"):
            yield from self._lead_times()
            yield from self._long_lead_times()
        if self._has("closures", "to_at"):
            yield from self._closure_midnights()

    def _swallowed_rows(self, table: str) -> Iterator[str]:
        """Warns of a cell that seems to hold a whole row.

        A ditto mark opens a quote that the next ditto mark closes, and all the text between them becomes one cell.
        """
        source, layout = self._sources[table]
        if not source.has_quotes or len(source.fields) < 2:
            return
        ours = [each.name for each in source.table.columns if each.type in (Type.ID, Type.TEXT)]
        headers = {name: cell.header for name, cell in (layout.known | layout.others).items()}
        names = [name for name in headers if name in ours or name in layout.others]
        mark = literal(source.style)
        tests = [
            f"when (contains({each}, chr(10)) or starts_with({each}, {mark})) "
            f"and len(string_split({each}, {mark})) >= {len(source.fields)} then {place}"
            for place, each in enumerate(map(identifier, names))
        ]
        if not tests:
            return
        found = f"select rowid, case {' '.join(tests)} end as place from {table} where place is not null limit 3"
        for rowid, place in self._rows(found):
            yield Notice(
                f"swallowed-row:{table}",
                f"{source.origin.name}, row {source.origin.row(rowid)}, column {headers[names[place]]}: this cell "
                "holds what looks like a whole row, which is not planned. A lone quote, such as a ditto mark, runs "
                "on to the next one: remove both.",
            )

    def _outline_steps(self) -> Iterator[str]:
        """Warns of steps such as 1.1 and 1.10, which are meant as two steps but are one number."""
        source, layout = self._sources["routings"]
        if "step" not in layout.known or not self._rows("select 1 from routings where step <> floor(step) limit 1"):
            return
        item = as_text(layout.known["item_id"], Type.ID)
        step = as_text(layout.known["step"], Type.ID)
        for item_id, tenth, first in self._space.read(
            source, lambda relation: query("outline_steps", relation=relation, item=item, step=step)
        ):
            yield Notice(
                "outline-steps",
                f"{self._column('routings', 'step')}: steps are numbers, so {tenth} of {shown(item_id)} and {first} "
                "are one step, with alternatives. If it comes after the ninth, number the steps 10, 20, 30.",
            )

    def _priority_zero(self) -> Iterator[str]:
        """Warns if the priority 0 may mean "no priority". Many systems write 0 for that, and 1 for urgent."""
        counts = "count(*) filter (priority = 0), count(priority), max(priority)"
        [(zeros, rows, highest)] = self._rows(f"select {counts} from {self._dues}")
        if 0 < zeros < rows and (highest == 1 or 2 * zeros >= rows):
            yield Notice(
                "priority-zero",
                f"{self._column(self._dues, 'priority')}: 0 is read as the most urgent, so a row with 1 slips before a "
                "row with 0. If 0 means no priority, empty those cells, or select nullif(priority, '0') in a query.",
                self._dues,
            )

    def _large_scrap(self) -> Iterator[str]:
        for rowid, scrap in self._rows(f"select rowid, scrap from bom where scrap >= {_LARGE_SCRAP} limit 1"):
            yield Notice(
                "large-scrap",
                f"{self._column('bom', 'scrap', rowid)}: this scrap makes the need grow by {scrap:.0%}. If the column "
                'is in percent, put scrap = "%" under [units.bom] in plant.toml.',
                "bom",
            )

    def _day_numbers(self) -> Iterator[str]:
        """Warns if all the due dates of a numeric plant look like the day numbers of a spreadsheet."""
        [(least, most)] = self._rows(f"select min(due), max(due) from {self._dues}")
        if least is not None and _DAY_NUMBERS[0] <= least and most <= _DAY_NUMBERS[1]:
            yield Notice(
                "day-numbers",
                f"{self._column(self._dues, 'due')}: values such as {least.normalize():f} are read as numbers. If they "
                "are a spreadsheet's dates, give now as a date, or format the column as dates and save it again.",
            )

    def _dates(self) -> Iterator[str]:
        """Warns of due dates with no time of day, and of dates that lie years from the rest of the plant."""
        now = self._settings.now
        columns = {table: column for table, column in _DATES.items() if self._has(table, column)}
        ranges = self._rows(
            " union all ".join(query("date_range", table=name, times=columns[name]) for name in columns)
        )
        found = {table: figures for table, *figures in ranges}
        first, last, midnights, count = found[self._dues]
        if midnights:
            yield from self._bare_dues(midnights == count)
        if first is None:
            return
        usual = now.year if isinstance(now, date) else first
        if not isinstance(now, date) and last - first >= _FAR_YEARS:
            [(usual,)] = self._rows(f"select quantile_disc(year(due), 0.5) from {self._dues}")
        for table, (first, last, _, _) in found.items():
            least = usual - _FAR_YEARS if table == self._dues else 0
            if first is not None and (first < least or last > usual + _FAR_YEARS):
                far = f"year({columns[table]}) not between {least} and {usual + _FAR_YEARS}"
                figures = f"min(rowid), arg_min({columns[table]}::date::varchar, rowid), count(*)"
                [(rowid, day, count)] = self._rows(f"select {figures} from {table} where {far}")
                others = ""
                if count == 2:
                    others = " So is 1 more."
                elif count > 2:
                    others = f" So are {count - 1:,} more."
                yield Notice(
                    f"far-date:{table}",
                    f"{self._column(table, columns[table], rowid)}: {day} is {abs(int(day[:4]) - usual)} years from "
                    f"the rest of the plant, in {usual}.{others} Check the year.",
                )

    def _bare_dues(self, all_midnights: bool) -> Iterator[str]:
        """Warns of due dates at 00:00: either `due_time` is not set, or the dates spell out 00:00 and ignore it.

        `all_midnights` says that every due date is at 00:00.
        """
        source, layout = self._sources[self._dues]
        due_time = self._settings.due_time
        if due_time is None:
            text = as_text(layout.known["due"], Type.MOMENT)
            bare = rf"regexp_matches({text}, '\d') and not regexp_matches(lower({text}), '\d[:h]\d|\d ?[ap]\.?m|\dt\d')"
            if self._space.read(source, lambda rows: f"select 1 from {rows} as raw where {bare} limit 1"):
                yield Notice(
                    "bare-due-date",
                    f"{self._column(self._dues, 'due')}: a due date with no time means 00:00, when that day starts. "
                    'To allow work on the day, set due_time in plant.toml, like due_time = "16:00" or "24:00".',
                )
        elif all_midnights and due_time not in ("00:00:00", "24:00:00"):
            yield Notice(
                "midnight-due-dates",
                f"{self._column(self._dues, 'due')}: these all give the time 00:00, so due_time does not apply. "
                "To use it, store dates with no time.",
            )

    def _calendars(self) -> Iterator[str]:
        """Warns of calendars that nothing uses, and of shifts of an odd length."""
        users = [name for name in TABLES if name not in ("shifts", "closures") and self._has(name, "calendar_id")]
        used = {each for name in users for (each,) in self._rows(f"select calendar_id from {name}") if each}
        shifts = self._rows("select calendar_id, epoch(from_time), epoch(to_time) from shifts")
        first_rows = {calendar: rowid for rowid, (calendar, _, _) in reversed(list(enumerate(shifts)))}
        unused = sorted(first_rows.keys() - used - {None}, key=first_rows.__getitem__)
        for calendar in unused[:SHOWN_PER_KIND]:
            remedy = suggestion(calendar, used) or " Give it to elements in calendar_id."
            yield Notice(
                "unused-calendar",
                f"{self._column('shifts', 'calendar_id', first_rows[calendar])}: nothing uses the calendar "
                f"{shown(calendar)}, so its shifts have no effect.{remedy}",
            )
        odd = [(rowid, start, end) for rowid, (_, start, end) in enumerate(shifts) if _is_odd_shift(start, end)]
        for rowid, start, end in odd[:SHOWN_PER_KIND]:
            minutes = (end - start) % _DAY / _MINUTE
            length = f"{minutes / 60:.3g} hours, into the next day" if minutes > 60 else f"{minutes:.3g} minutes"
            times = " to ".join(f"{each // _HOUR:02.0f}:{each % _HOUR // _MINUTE:02.0f}" for each in (start, end))
            yield Notice(
                "odd-shift",
                f"{self._column('shifts', 'to_time', rowid)}: the shift from {times} lasts {length}. "
                "If that is not meant, write its times by the 24-hour clock, like 08:00 and 16:00.",
            )

    def _lead_times(self) -> Iterator[str]:
        """Warns if lead times are read as seconds or minutes, but are small enough to be meant as days."""
        source, layout = self._sources["items"]
        cell = layout.known["lead_time"]
        unit = self._settings.time_unit
        if cell.unit or unit not in ("seconds", "minutes"):
            return
        number = f"try_cast(replace({as_text(cell, Type.SPAN)}, ',', '.') as double)"
        [(most,)] = self._space.read(source, lambda rows: f"select max({number}) from {rows} as raw")
        if most and most <= _MOST_DAYS_OF_LEAD:
            yield Notice(
                "short-lead-times",
                f"{self._column('items', 'lead_time')}: {most:g} is read as {most:g} {unit}. If these are days, put "
                'lead_time = "days" under [units.items] in plant.toml.',
            )

    def _long_lead_times(self) -> Iterator[str]:
        days = f"lead_time * {self._settings.unit_seconds} / {_DAY}"
        for rowid, length in self._rows(f"select rowid, {days} from items where {days} > {_MOST_DAYS_OF_LEAD} limit 1"):
            yield Notice(
                "long-lead-times",
                f"{self._column('items', 'lead_time', rowid)}: this lead time is read as {length:,.0f} days. If its "
                'numbers are in another unit, name that under [units.items] in plant.toml, like lead_time = "seconds".',
                "items",
            )

    def _closure_midnights(self) -> Iterator[str]:
        """Warns if every closure ends with a timestamp at 00:00.

        pandas keeps dates as timestamps, and a timestamp in to_at does not include its day.
        """
        _, layout = self._sources["closures"]
        if layout.known["to_at"].sql_type.startswith("TIMESTAMP"):
            [(midnights,)] = self._rows("select bool_and(to_at = date_trunc('day', to_at)) from closures")
            if midnights:
                yield Notice(
                    "midnight-closures",
                    f"{self._column('closures', 'to_at')}: these are timestamps, so each closure ends at 00:00 and "
                    "leaves that day open. To include the day, store dates.",
                )

    def _has(self, table: str, column: str) -> bool:
        """Returns whether the table has rows, and may have a value in the column."""
        return table in self._sources and column in self._sources[table][0].origin.filled

    def _column(self, table: str, column: str, rowid: int | None = None) -> str:
        """Returns the place that a message names: the file, the row if `rowid` is given, and the user's header."""
        origin = self._sources[table][0].origin
        row = "" if rowid is None else f", row {origin.row(rowid)}"
        return f"{origin.name}{row}, column {origin.header(column)}"

    def _rows(self, sql: str) -> list[Any]:
        return self._space.con.execute(sql).fetchall()
