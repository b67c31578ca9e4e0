"""Loading a whole plant."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import duckdb

from loaders.base.origin import Origin
from loaders.base.problems import SHOWN_PER_KIND, InputError, Problem
from loaders.cells import conventions, present, strays, tables, values
from loaders.finding.contents import REQUIRED, Contents
from loaders.finding.discovery import discover
from loaders.finding.listings import Listings
from loaders.finding.opening import empty_queries, guessed_tables, has_rows, leave_unused, open_tables
from loaders.model.source import Workspace, unreadable
from loaders.naming.headers import Sources
from loaders.schema import TABLES, Form, Type
from loaders.settings import Given, Settings, combine
from loaders.warnings import readings
from loaders.warnings.doubts import Doubts

_NO_ROWS = "There are no rows below the header. Add at least one."
_NO_RESULT = "The query gives no rows, and the plant needs at least one. Check its conditions."
_LIKE_A_DATE = r"\d[-/. ]+\w+[-/., ]+\d"


@dataclass
class Plant:
    settings: Settings
    form: Form
    origins: dict[str, Origin]
    problems: list[Problem]
    warnings: list[str]  # Each warning should be a `Notice`, which the user can switch off.
    running: str | None = None  # The value for `PlanRecord.running`. It is set when the orders are exploded.
    listings: Listings | None = field(default=None, repr=False)

    def gives(self, table: str, *columns: str) -> bool:
        """Returns False only if the table has no rows, or if none of these columns has a value. No query runs.

        The answer is about the user's tables, and not about the tables that orders explode into. A plant with no
        origins may give anything.
        """
        origin = self.origins.get(table)
        if origin is None:
            return True
        return not origin.filled.isdisjoint(columns) if columns else origin.row_count > 0

    @property
    def offers_ways(self) -> bool:
        """Returns whether a lot may take another route, or be bought."""
        return self.gives("routings", "route") or self.gives("items", "can_buy")

    @property
    def offers_parts(self) -> bool:
        """Returns whether an order line may ship in parts."""
        return self.gives("orders", "min_shipment") or self.settings.min_shipment is not None


def load(
    con: duckdb.DuckDBPyConnection,
    source: str | Path | Mapping[str, Any],
    *,
    now: object = None,
    format: str | None = None,
    settings: Mapping[str, Any] | None = None,
    head: int | None = None,
) -> Plant:
    """Creates every input table in `con`, typed and in file order.

    A bad cell becomes null and a problem of the plant. Raises InputError, with all problems found so far, if a
    file cannot be read or a table or column is missing. With `head`, a Parquet table of the job form gives only its
    first `head` rows, and `loaders.slices` can load the whole table.
    """
    if settings is not None and not isinstance(settings, Mapping):
        raise InputError(f'settings is a {type(settings).__name__}. Give a dict, like {{"time_unit": "hours"}}.')
    with Workspace(con) as space:
        try:
            contents = discover(space, source, format, head)
            contents.head = head
            overrides = [Given("settings", settings or {}), Given("--now", {} if now is None else {"now": now})]
            combined, given_now = combine(con, contents.settings + overrides)
            plant = _load(space, contents, combined, given_now)
        except InputError as error:
            raise InputError(space.problems + error.problems) from None
        except OSError as error:
            raise InputError(space.problems + unreadable(str(error.filename or source), error).problems) from None
    chosen = {name: choices[0].entry.name for name, choices in contents.tables.items() if plant.origins[name].row_count}
    unused = {entry.name for entry in contents.entries} - {*chosen.values(), *contents.queried}
    discover_again = partial(discover, source=source, format=format, head=None)
    plant.listings = Listings(discover_again, plant.settings, unused, chosen)
    return plant


def _load(space: Workspace, contents: Contents, settings: Settings, now: Given | None) -> Plant:
    """Runs the stages on what was discovered, and returns the plant. `now` is the setting `now`, not read yet."""
    contents.add_queries(space, settings.queries)
    contents.choose(settings)
    sources, form = open_tables(space, contents, settings)
    settings = replace(settings, queries=())  # An address may hold a password, which must go no further.
    dues = "products" if form == "jobs" else "orders"
    source, layout = sources[dues]
    others_are_dated = partial(_has_dates, space, sources, settings, now)
    settings = replace(settings, dated=conventions.is_dated(space, source, layout.known["due"], others_are_dated))
    if now:
        now = _resolved(space, now, settings)
    clock = [values.value_source(space, "now", Type.MOMENT, now.values["now"])] if now else []
    settings = tables.create(space, [*sources.values(), *clock], settings)
    if now:
        [(now_source, _)] = clock
        moment = values.fetch_value(space.con, now_source, settings)
        settings = replace(settings, now=_whole_second(moment))
        place = _place_of(now)
        space.problems[:] = [Problem(each.message, place) if each.file == "now" else each for each in space.problems]
    _drop_faulty_guesses(space, contents, sources)
    origins = {}
    for name, table in TABLES.items():
        if name not in sources:
            tables.create_empty(space.con, table, settings)
            origins[name] = Origin(contents.label(name), lookalike=contents.lookalike(name))
        else:
            origins[name] = sources[name][0].origin
    if empty := [name for name in REQUIRED[form] if not origins[name].row_count]:
        if not origins[dues].row_count:  # With no due date the plant was taken as numeric, so every date is a problem.
            space.problems.clear()
        raise InputError(
            Problem(_NO_RESULT if name in contents.queries else _NO_ROWS, origins[name].name) for name in empty
        )
    if not settings.dated:
        settings = _check_numeric(space, origins, settings)
    if contents.is_plan:
        return Plant(settings, form, origins, space.problems, space.warnings)
    strays.drop_totals(space, sources)
    strays.drop_unknown_references(space, sources)
    warnings = [
        *contents.unused_warnings(),
        *guessed_tables(contents, sources),
        *empty_queries(contents, sources),
        *readings.systems(sources, settings),
        *(notice for name in sources for notice in readings.notices(name, sources, settings)),
        *space.warnings,
        *Doubts(space, sources, dues, settings).find(),
    ]
    return Plant(settings, form, origins, space.problems, list(dict.fromkeys(warnings)))


def _resolved(space: Workspace, now: Given, settings: Settings) -> Given | None:
    """Returns the setting `now`, with a time in place of the word "now" or "today".

    If the plant cannot use such a word, a problem is recorded and the result is None.
    """
    try:
        return Given(now.place, {"now": present.resolved(now.values["now"], settings)})
    except InputError as error:
        space.problems += [Problem(each.message, _place_of(now)) for each in error.problems]
        return None


def _place_of(now: Given) -> str:
    """Returns the place that a message names for the setting `now`."""
    return now.place if now.place == "--now" else f"{now.place}, now"


def _has_dates(space: Workspace, sources: Sources, settings: Settings, now: Given | None) -> bool:
    """Returns whether anything but the due dates shows that the plant is dated."""
    given = str(now.values["now"]) if now else ""
    if settings.timezone or settings.due_time or present.is_present(given) or re.search(_LIKE_A_DATE, given):
        return True
    for name, (source, layout) in sources.items():
        if name == "shifts" and has_rows(space, source):
            return True
        strict_columns = layout.known.keys() - layout.tolerant
        for column in source.table.columns:
            if column.type in (Type.MOMENT, Type.UNTIL) and column.name in strict_columns:
                dates, *_ = conventions.forms(space, source, layout.known[column.name])
                if dates:
                    return True
    return False


def _drop_faulty_guesses(space: Workspace, contents: Contents, sources: Sources) -> None:
    """Removes from `sources` each table that has problems and whose file was only guessed, with a warning.

    This applies only to a plant that is whole under our own names. Such a plant is never refused for a further file.
    """
    for name in [name for name in sources if contents.is_native and contents.tables[name][0].is_guess]:
        file = sources[name][0].origin.name
        if faults := [each for each in space.problems if each.file == file]:
            space.problems[:] = [each for each in space.problems if each.file != file]
            leave_unused(space, name, contents.tables[name][0], faults[0])
            del sources[name]


def _whole_second(now: Any) -> Any:
    """Rounds a date and time up to a whole second. Any other value is returned unchanged.

    The microseconds of `datetime.now()` would otherwise show in every time that follows from `now`.
    """
    if isinstance(now, datetime) and now.microsecond:
        return now.replace(microsecond=0) + timedelta(seconds=1)
    return now


def _check_numeric(space: Workspace, origins: dict[str, Origin], settings: Settings) -> Settings:
    """Records a problem for each input that needs dates, in a plant whose times are numbers.

    Weekdays, zones and whole days mean nothing in such a plant. Returns the settings without a time zone.
    """
    cause = "but this plant's due dates are numbers"
    if origins["shifts"].row_count:
        message = f"Shifts need dates, {cause}. Give the due dates as dates, or remove the shifts."
        space.problems.append(Problem(message, origins["shifts"].name))
    if settings.timezone:
        space.problems.append(Problem(f"timezone is set, {cause}. Give the due dates as dates, or remove timezone."))
        space.con.execute("set TimeZone = 'UTC'")
    if settings.due_time:
        space.problems.append(Problem(f"due_time is set, {cause}. Give the due dates as dates, or remove due_time."))
    closures = origins["closures"]
    header = closures.header("to_at")
    if closures.row_count and not any(each.file == closures.name and each.column == header for each in space.problems):
        open_ended = space.con.execute(f"select rowid from closures where to_at is null limit {SHOWN_PER_KIND}")
        message = f"With no end a closure lasts one day, {cause}. Give its end."
        space.problems += [
            Problem(message, closures.name, closures.row(row), header) for (row,) in open_ended.fetchall()
        ]
    return replace(settings, timezone=None)
