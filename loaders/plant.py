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
    warnings: list[str]  # Each is best a `Notice`, which the user can switch off.
    running: str | None = None  # For the `PlanRecord`, once its orders are exploded.
    listings: Listings | None = field(default=None, repr=False)

    def gives(self, table: str, *columns: str) -> bool:
        """False only where the table has no rows, or none of these columns has a value. It costs no query.

        It speaks of the user's tables, not of what orders explode into. A plant with no origins may give anything.
        """
        if (origin := self.origins.get(table)) is None:
            return True
        return not origin.filled.isdisjoint(columns) if columns else origin.row_count > 0

    @property
    def offers_ways(self) -> bool:
        """Whether a lot may take another route, or be bought."""
        return self.gives("routings", "route") or self.gives("items", "can_buy")

    @property
    def offers_parts(self) -> bool:
        """Whether a line may ship in parts."""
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

    A bad cell becomes null and a problem of the plant. Raises InputError, with all that was found until then, if a
    file cannot be read or a table or column is missing. With `head`, a Parquet table of the job form gives only that
    many rows, and `loaders.slices` can load it whole.
    """
    if settings is not None and not isinstance(settings, Mapping):
        raise InputError(f'settings is a {type(settings).__name__}. Give a dict, like {{"time_unit": "hours"}}.')
    with Workspace(con) as space:
        try:
            contents = discover(space, source, format, head)
            contents.head = head
            overrides = [Given("settings", settings or {}), Given("--now", {} if now is None else {"now": now})]
            plant = _load(space, contents, *combine(con, contents.settings + overrides))
        except InputError as error:
            raise InputError(space.problems + error.problems) from None
        except OSError as error:
            raise InputError(space.problems + unreadable(str(error.filename or source), error).problems) from None
    chosen = {name: choices[0].entry.name for name, choices in contents.tables.items() if plant.origins[name].row_count}
    unused = {entry.name for entry in contents.entries} - {*chosen.values(), *contents.queried}
    plant.listings = Listings(
        partial(discover, source=source, format=format, head=None), plant.settings, unused, chosen
    )
    return plant


def _load(space: Workspace, contents: Contents, settings: Settings, now: Given | None) -> Plant:
    contents.add_queries(space, settings.queries)
    contents.choose(settings)
    sources, form = open_tables(space, contents, settings)
    settings = replace(settings, queries=())  # An address may hold a password, which must go no further.
    dues = "products" if form == "jobs" else "orders"
    source, layout = sources[dues]
    others_are_dated = partial(_has_dates, space, sources, settings, now)
    settings = replace(settings, dated=conventions.is_dated(space, source, layout.known["due"], others_are_dated))
    now = now and _resolved(space, now, settings)
    clock = [values.value_source(space, "now", Type.MOMENT, now.values["now"])] if now else []
    settings = tables.create(space, [*sources.values(), *clock], settings)
    if now:
        settings = replace(settings, now=_whole_second(values.fetch_value(space.con, clock[0][0], settings)))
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
    try:
        return Given(now.place, {"now": present.resolved(now.values["now"], settings)})
    except InputError as error:
        space.problems += [Problem(each.message, _place_of(now)) for each in error.problems]
        return None


def _place_of(now: Given) -> str:
    return now.place if now.place == "--now" else f"{now.place}, now"


def _has_dates(space: Workspace, sources: Sources, settings: Settings, now: Given | None) -> bool:
    """Whether anything but the due dates shows that the plant is dated."""
    given = str(now.values["now"]) if now else ""
    if settings.timezone or settings.due_time or present.is_present(given) or re.search(_LIKE_A_DATE, given):
        return True
    for name, (source, layout) in sources.items():
        if name == "shifts" and has_rows(space, source):
            return True
        for column in source.table.columns:
            is_time = column.type in (Type.MOMENT, Type.UNTIL) and column.name in layout.known.keys() - layout.tolerant
            if is_time and conventions.forms(space, source, layout.known[column.name])[0]:
                return True
    return False


def _drop_faulty_guesses(space: Workspace, contents: Contents, sources: Sources) -> None:
    """A plant that is whole under our own names is never refused for a further file that we only guess at."""
    for name in [name for name in sources if contents.is_native and contents.tables[name][0].is_guess]:
        file = sources[name][0].origin.name
        if faults := [each for each in space.problems if each.file == file]:
            space.problems[:] = [each for each in space.problems if each.file != file]
            leave_unused(space, name, contents.tables[name][0], faults[0])
            del sources[name]


def _whole_second(now: Any) -> Any:
    """The microseconds of `datetime.now()` would otherwise show in every time that follows from it."""
    if isinstance(now, datetime) and now.microsecond:
        return now.replace(microsecond=0) + timedelta(seconds=1)
    return now


def _check_numeric(space: Workspace, origins: dict[str, Origin], settings: Settings) -> Settings:
    """Weekdays, zones and whole days mean nothing where time is a bare number."""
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
