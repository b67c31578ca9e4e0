"""Time zones. DuckDB's zone data is the only source, since the system's may be older or missing."""

import re
from datetime import UTC, date, datetime, timedelta, timezone
from functools import cache, lru_cache
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import duckdb

from loaders.base.names import key, shown, suggestion
from loaders.base.problems import InputError
from loaders.base.sql_text import literal, query

_OFFSET = re.compile(r"(?:UTC|GMT)? ?([+-]) ?(\d\d?)(?::?([0-5]\d))?", re.IGNORECASE)
# Python and BI tools know no fixed zone with a part of an hour. These regions keep such an offset all year.
_STEADY_ZONES = {
    "-09:30": "Pacific/Marquesas",
    "+03:30": "Asia/Tehran",
    "+04:30": "Asia/Kabul",
    "+05:30": "Asia/Kolkata",
    "+05:45": "Asia/Kathmandu",
    "+06:30": "Asia/Yangon",
    "+08:45": "Australia/Eucla",
    "+09:30": "Australia/Darwin",
}
_CHANGING_ZONES = {
    "-03:30": "America/St_Johns",
    "-02:30": "America/St_Johns",
    "+10:30": "Australia/Adelaide",
    "+12:45": "Pacific/Chatham",
    "+13:45": "Pacific/Chatham",
}


def set_zone(con: duckdb.DuckDBPyConnection, given: str) -> str:
    """Sets the connection's zone, and returns the name by which both DuckDB and Python know it."""
    if name := _name(given):
        try:
            con.execute(f"set TimeZone = {literal(name)}")
            [(name,)] = con.execute("select current_setting('TimeZone')").fetchall()
            return ZoneInfo(name).key  # DuckDB hands Python no time in a zone that Python lacks.
        except (duckdb.Error, ZoneInfoNotFoundError, ValueError):
            con.execute("set TimeZone = 'UTC'")
    zones = [zone for (zone,) in con.execute("select name from pg_timezone_names()").fetchall() if "/" in zone]
    zones = [zone for zone in zones if zone != name]
    cities = [zone for zone in zones if key(zone.rpartition("/")[2]) == key(given)]
    remedy = f" Did you mean {shown(cities[0])}?" if cities else suggestion(given, zones)
    raise InputError(f'timezone {shown(given)} is not a region and city such as "Europe/Berlin".{remedy}')


def _name(given: str) -> str | None:
    """Returns the name of the zone that the user means, or None if the text can name no zone.

    Most abbreviations give None: BST would be Bangladesh, and EST never changes clocks. Raises InputError for an offset
    that holds for only a part of the year.
    """
    if match := _OFFSET.fullmatch(given.replace("\N{MINUS SIGN}", "-")):
        sign = match[1]
        hours = int(match[2])
        minutes = int(match[3] or 0)
        offset = f"{sign}{hours:02}:{minutes:02}"
        if offset in _CHANGING_ZONES:
            raise InputError(
                f"timezone {shown(given)} holds for only a part of the year. "
                f"Give a region and city, such as {shown(_CHANGING_ZONES[offset])}."
            )
        if minutes:
            return _STEADY_ZONES.get(offset)
        if not hours:
            return "UTC"
        westward_sign = "-" if sign == "+" else "+"  # The names under Etc count westward.
        return f"Etc/GMT{westward_sign}{hours}"
    if "/" in given or given.upper() in ("UTC", "GMT", "GMT0", "CET", "EET", "WET"):
        return given.replace(" ", "_")
    return None


def in_zone(moment: datetime, zone: str) -> datetime:
    """Returns the instant of `moment`, as the zone's clock shows it."""
    instant = moment.astimezone(UTC)
    day = instant.date()
    offsets = _daily_offsets(zone, day.year)
    clocks_change = offsets[day] != offsets[day + timedelta(1)]
    offset = _offset(zone, instant) if clocks_change else offsets[day]
    by_python = instant.astimezone(ZoneInfo(zone))
    return by_python if by_python.utcoffset() == offset else instant.astimezone(timezone(offset))


def corrected(value: Any) -> Any:
    """Takes a value from DuckDB, and returns the value with any zoned time shown by DuckDB's zone data.

    DuckDB gives a time the right instant, but Python shows that instant by the system's zone data.
    """
    if isinstance(value, datetime) and isinstance(value.tzinfo, ZoneInfo) and value.tzinfo.key:
        return in_zone(value, value.tzinfo.key)
    return value


@cache
def _daily_offsets(zone: str, year: int) -> dict[date, timedelta]:
    """Returns the zone's offset from UTC at each midnight in UTC, including the midnight that ends the year."""
    return {instant.date(): offset for instant, offset in _offsets(zone, datetime(year, 1, 1), days=366)}


@lru_cache(maxsize=100_000)
def _offset(zone: str, instant: datetime) -> timedelta:
    [(_, offset)] = _offsets(zone, instant.replace(tzinfo=None), days=0)
    return offset


def _offsets(zone: str, first: datetime, days: int) -> list[tuple[datetime, timedelta]]:
    """Returns pairs of an instant and the zone's offset, for `first` and for each of the next `days` days."""
    with _zone_data().cursor() as con:
        rows = con.execute(
            query("zone_offsets", zone=literal(zone), first_at=literal(str(first)), days=days)
        ).fetchall()
    return [(instant, timedelta(seconds=seconds)) for instant, seconds in rows]


@cache
def _zone_data() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(config={"threads": 1, "autoinstall_known_extensions": False})
