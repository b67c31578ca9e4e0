"""Starts a draft from the file that the draft will replace, so that everything the user made in that file survives."""

import shutil

import duckdb

from engine.base import progress, queries
from engine.base.clock import Clock
from engine.base.database import connect
from engine.store import catalog, history
from engine.store.history import OldHistory
from engine.store.naming import Naming
from engine.store.place import HELD_BY_WRITER, PlanFile, log_of
from engine.store.reading import is_stray_log, recorded
from engine.store.replacing import is_full
from engine.store.stand_ins import stored_names
from loaders import Settings
from loaders.base.names import first_line
from loaders.base.plan_record import PlanRecord
from loaders.base.sql_text import identifier, literal

DRAFT = "engine_draft"
STORAGE_VERSION = "v1.4.0"  # BI drivers lag behind DuckDB.
_STORAGE_NUMBER = 67  # The same version, as a file's header gives it.
_OLD = "engine_previous"
_HEADER_BYTES = 20  # A DuckDB file starts with a checksum of 8 bytes, the letters DUCK, and the storage number.


def refuse_own_writer(con: duckdb.DuckDBPyConnection, place: PlanFile) -> None:
    """Raises InputError if a connection in this process has the plan open for writing.

    It asks DuckDB, because such a writer would lose its lock if engine opened and closed the file itself.
    """
    try:
        if place.plan.exists():
            con.execute(f"attach {literal(str(place.plan))} as {_OLD} (type duckdb, read_only); detach {_OLD}")
    except duckdb.ResourceInUseException:
        raise place.refusal(HELD_BY_WRITER) from None
    except duckdb.Error:
        pass  # Whatever else is wrong with the file shows when it is copied.


def start_draft(con: duckdb.DuckDBPyConnection, place: PlanFile) -> tuple[Naming, OldHistory]:
    """Attaches the draft as DRAFT. Returns the names that the user has taken, and where the old history is.

    The draft holds the user's own objects from the old file. Of engine's tables, it holds only the history.
    """
    header = place.old.read(_HEADER_BYTES) if place.old else b""
    if not header:
        _attach_draft(con, place)
        return Naming(), OldHistory()
    if header[8:12] != b"DUCK":
        raise place.refusal("This is not a DuckDB file, so it is left as it is. Give another --db.")
    try:
        _copy(place, convert=int.from_bytes(header[12:], "little") > _STORAGE_NUMBER)
        _attach_draft(con, place)
    except duckdb.Error as error:
        if is_full(error):
            raise
        message = f"It cannot be carried over ({first_line(error)}), so it is left as it is. Give another --db."
        raise place.refusal(message) from None
    kept = _drop_ours(con, place)
    try_checkpoint(con)  # This frees the blocks of the dropped tables for the new tables.
    return kept


def try_checkpoint(con: duckdb.DuckDBPyConnection) -> None:
    """Writes the draft out, unless one of the solver's queries is listing the databases' tables just now."""
    try:
        con.execute(f"checkpoint {DRAFT}")
    except duckdb.TransactionException as error:
        if "Cannot CHECKPOINT" not in str(error):
            raise


def _attach_draft(con: duckdb.DuckDBPyConnection, place: PlanFile) -> None:
    # A draft that is cut short is thrown away, so it needs no log.
    options = f"type duckdb, storage_version '{STORAGE_VERSION}', recovery_mode 'no_wal_writes'"
    con.execute(f"attach {literal(str(place.draft))} as {DRAFT} ({options})")


def _copy(place: PlanFile, convert: bool) -> None:
    """Copies all that is committed to the old file into the draft's file.

    `convert` says that the old file has a later storage version, and must be converted to STORAGE_VERSION.
    """
    copy = place.folder / "previous"
    shutil.copyfile(place.plan, copy)
    place.renew_hold()
    attach = f"attach {literal(str(copy))} as {_OLD} (type duckdb)"
    log = log_of(place.plan)
    if log.exists():
        shutil.copyfile(log, log_of(copy))
        try:
            with connect(place.plan) as con:
                con.execute(f"{attach}; checkpoint {_OLD}")
        except duckdb.Error as error:
            if not is_stray_log(error):
                raise
            log_of(copy).unlink()
            kept = place.set_log_aside()
            progress.announce(f"Warning: {log.name} belongs to another file, and is now {kept.name}.")
    if convert:
        with connect(place.plan) as con:
            _attach_draft(con, place)
            con.execute(f"{attach}; copy from database {_OLD} to {DRAFT}; checkpoint {DRAFT}")
    else:
        copy.replace(place.draft)


def _drop_ours(con: duckdb.DuckDBPyConnection, place: PlanFile) -> tuple[Naming, OldHistory]:
    """Drops from the draft what an earlier solve wrote, except the history. Returns what `start_draft` returns.

    Raises InputError for a file that is not a plan, but has tables with the names of a plant's or a plan's tables.
    """
    found = con.execute(queries.text("store/objects", Clock(Settings()), database=DRAFT)).fetchall()
    settings = recorded(con, DRAFT, place.name)
    record = PlanRecord.of(settings)
    written = set(stored_names(record).values()) if settings else set()
    first_names = {each.name for each in catalog.RELATIONS.values() if each.since == 1}
    taken = sorted(name for name, _ in found if name.lower() in first_names)
    if not settings and taken:
        raise place.refusal(
            f"This is not a plan, and a plan would replace its {', '.join(taken)}. Give another --db. "
            "If it holds the plant, give it as PLANT."
        )
    tables = {name.lower() for name, kind in found if kind == "table"} & written
    kept = {
        ours: stored for ours, stored in stored_names(record).items() if ours in history.TABLES and stored in tables
    }
    dropped = written - set(kept.values())
    drops = [f"drop {kind} {DRAFT}.main.{identifier(name)};" for name, kind in found if name.lower() in dropped]
    con.execute(f"begin; {' '.join(drops)} commit")
    naming = Naming({name.lower(): kind for name, kind in found if name.lower() not in written}, record.stored_as)
    return naming, OldHistory(kept, settings.get("time_unit"), settings.get("timezone"))
