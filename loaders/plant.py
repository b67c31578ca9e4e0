"""Loading a whole plant."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import duckdb

from loaders import conventions, doubts, tables, values
from loaders.discovery import Contents, discover
from loaders.headers import Layout, arrange
from loaders.names import closest
from loaders.origin import Origin
from loaders.problems import SHOWN_PER_KIND, InputError, Problem
from loaders.schema import JOB_FORM, ORDER_FORM, TABLES, Form, Type
from loaders.settings import Given, Settings, combine
from loaders.source import Source, Workspace, unreadable

_REQUIRED = {"jobs": ("elements", "jobs", "products"), "orders": ("elements", "orders")}


@dataclass
class Plant:
    settings: Settings
    form: Form
    origins: dict[str, Origin]
    problems: list[Problem]
    warnings: list[str]  # Each is best a `Notice`, which the user can switch off.

    def gives(self, table: str, *columns: str) -> bool:
        """False only where the table has no rows, or none of these columns has a value. It costs no query.

        It speaks of the user's tables, not of what orders explode into. A plant with no origins may give anything.
        """
        if (origin := self.origins.get(table)) is None:
            return True
        return not origin.filled.isdisjoint(columns) if columns else origin.row_count > 0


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
            return _load(space, contents, *combine(con, contents.settings + overrides))
        except InputError as error:
            raise InputError(space.problems + error.problems) from None
        except OSError as error:
            raise InputError(space.problems + unreadable(str(error.filename or source), error).problems) from None


def _load(space: Workspace, contents: Contents, settings: Settings, now: Given | None) -> Plant:
    sources, form = _open(space, contents, settings)
    dues, layout = sources["products" if form == "jobs" else "orders"]
    settings = replace(settings, dated=conventions.is_dated(space, dues, layout.known["due"]))
    clock = [values.value_source(space, "now", Type.MOMENT, now.values["now"])] if now else []
    settings = tables.create(space, [*sources.values(), *clock], settings)
    if now:
        settings = replace(settings, now=_whole_second(values.fetch_value(space.con, clock[0][0], settings)))
        place = now.place if now.place == "--now" else f"{now.place}, now"
        space.problems[:] = [Problem(each.message, place) if each.file == "now" else each for each in space.problems]
    origins = {}
    for name, table in TABLES.items():
        if name not in sources:
            tables.create_empty(space.con, table, settings)
            origins[name] = Origin(_label(contents, name), lookalike=contents.lookalike(name))
        else:
            origins[name] = sources[name][0].origin
    if empty := [origins[name].name for name in _REQUIRED[form] if not origins[name].row_count]:
        if not dues.origin.row_count:  # With no due date the plant was taken as numeric, so every date is a problem.
            space.problems.clear()
        raise InputError(Problem("There are no rows below the header. Add at least one.", name) for name in empty)
    if not settings.dated:
        settings = _check_numeric(space, origins, settings)
    if not contents.is_plan:
        space.warnings += doubts.find(space.con, sources, dues, settings)
    return Plant(settings, form, origins, space.problems, contents.unused_warnings() + space.warnings)


def _whole_second(now: Any) -> Any:
    """The microseconds of `datetime.now()` would otherwise show in every time that follows from it."""
    if isinstance(now, datetime) and now.microsecond:
        return now.replace(microsecond=0) + timedelta(seconds=1)
    return now


def _open(space: Workspace, contents: Contents, settings: Settings) -> tuple[dict[str, tuple[Source, Layout]], Form]:
    """Opens every table and finds its columns, and only then raises what is wrong with any of them."""
    sources, problems, failed = {}, [], set()
    for name in TABLES:
        if name not in contents.tables:
            continue
        (label, read), *others = contents.tables[name]
        known_problems = len(space.problems)
        try:
            if others:
                raise InputError(f"{label} and {others[0][0]} both hold the table {name}. Keep one.")
            if source := read(settings):
                source.origin.is_head = contents.head is not None and bool(source.origin.parquet)
                sources[name] = source, arrange(source, settings, space.warnings)
            elif name in ("elements", "jobs", "products", "orders") and not _has_other_form(name, contents):
                raise InputError(Problem("It is empty. Give it a header and at least one row.", label))
            else:
                space.warn("unused-file", f"{label} is empty, and is not used.")
        except InputError as error:
            if TABLES[name].since > 1 and not settings.headers(name):  # It may be the user's own, from before.
                del space.problems[known_problems:]
                space.warn(f"own-table:{name}", f"{label} is not used as the table {name}. {error.problems[0].message}")
            else:
                problems += error.problems
                failed.add(name)
    given = {name for name in sources.keys() | failed if TABLES[name].since == 1}
    if given & set(JOB_FORM) and given & set(ORDER_FORM):  # A template or a plan holds the other form, with no rows.
        filled = failed | {name for name, (source, _) in sources.items() if name in given and _has_rows(space, source)}
        given = filled if filled & {*JOB_FORM, *ORDER_FORM} else given - set(ORDER_FORM)
    jobs, orders = ([contents.tables[name][0][0] for name in form if name in given] for form in (JOB_FORM, ORDER_FORM))
    form: Form = "orders" if orders and (not jobs or "orders" in given) else "jobs"
    if jobs and orders:
        message = (
            f"The plant is given both as jobs ({', '.join(jobs)}) and as orders ({', '.join(orders)}). "
            "Keep one form, and remove the other."
        )
        problems.append(Problem(message, contents.name))
    else:
        missing = [name for name in _REQUIRED[form] if name not in sources and name not in failed]
        problems += [Problem(_missing(contents, name, bool(jobs or orders)), contents.name) for name in missing]
    if problems:
        raise InputError(problems)
    for name in [name for name in sources if TABLES[name].since > 1 and TABLES[name].form not in (None, form)]:
        source, _ = sources.pop(name)
        if _has_rows(space, source):
            space.warn(f"own-table:{name}", f"{source.origin.name} is not used, as this plant is given as {form}.")
    return sources, form


def _has_other_form(name: str, contents: Contents) -> bool:
    return name != "elements" and ("jobs" if name == "orders" else "orders") in contents.tables


def _has_rows(space: Workspace, source: Source) -> bool:
    cells = ", ".join(f"cast({each.sql} as varchar)" for each in source.fields)
    return bool(
        space.read(source, lambda rows: f"select 1 from {rows} as raw where trim(concat({cells})) <> '' limit 1")
    )


def _label(contents: Contents, table: str) -> str:
    """What a table that is not given would be called."""
    return f"table {table}" if contents.name is None else contents.pattern.format(table)


def _missing(contents: Contents, table: str, has_form: bool) -> str:
    near = closest(table, [stem for _, stem in contents.unused])
    names = [name for name, stem in contents.unused if stem == near]
    remedy = f"Add {_label(contents, table)}" + (f", or rename {names[0]} if that is it" if names else "")
    other = "" if has_form or table != "jobs" else " A plant may give orders in place of jobs and products."
    return f"The table {table} is missing. {remedy}.{other}"


def _check_numeric(space: Workspace, origins: dict[str, Origin], settings: Settings) -> Settings:
    """Weekdays, zones and whole days mean nothing where time is a bare number."""
    cause = "but this plant's due dates are numbers"
    if origins["shifts"].row_count:
        message = f"Shifts need dates, {cause}. Give the due dates as dates, or remove the shifts."
        space.problems.append(Problem(message, origins["shifts"].name))
    if settings.timezone:
        space.problems.append(Problem(f"timezone is set, {cause}. Give the due dates as dates, or remove timezone."))
        space.con.execute("set TimeZone = 'UTC'")
    closures = origins["closures"]
    header = closures.header("to_at")
    if closures.row_count and not any(each.file == closures.name and each.column == header for each in space.problems):
        open_ended = space.con.execute(f"select rowid from closures where to_at is null limit {SHOWN_PER_KIND}")
        message = f"With no end a closure lasts one day, {cause}. Give its end."
        space.problems += [
            Problem(message, closures.name, closures.row(row), header) for (row,) in open_ended.fetchall()
        ]
    return replace(settings, timezone=None)
