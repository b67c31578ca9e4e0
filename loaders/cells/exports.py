"""The rows of an ERP system's export: which of them the system itself would plan, and in what order."""

from loaders.base.names import key, shown
from loaders.base.problems import SHOWN_PER_KIND, InputError, Problem
from loaders.base.sql_text import literal, query
from loaders.model.cell_types import is_yes, tidy_text
from loaders.model.settings import Settings
from loaders.model.source import Field, Source, Workspace
from loaders.naming.headers import Layout
from loaders.naming.recognition import Recognised, is_head_field

_MOST_VALUES = 5


def head_fields(source: Source, recognised: Recognised | None) -> list[Field]:
    """Returns the system's fields that stand only on the first line of a document, and hold for all its lines."""
    if recognised is None or not recognised.line_places:
        return []
    return [cell for place, cell in enumerate(source.fields) if is_head_field(recognised.headers[place])]


class ExportedRows:
    """Finds the rows of an export that must be left out.

    Each public method takes the name of a staged copy of the source, and returns positions of rows in ascending order.
    """

    def __init__(self, space: Workspace, source: Source, known: dict[str, Field], recognised: Recognised) -> None:
        self._space = space
        self._source = source
        self._known = known
        self._recognised = recognised

    def without_lines(self, staged: str) -> list[int]:
        """Returns the rows of documents that have no line for this table, such as a bill with no operations."""
        lines = [self._source.fields[place] for place in self._recognised.line_places]
        required = [self._known.get(column.name) for column in self._source.table.columns if column.required]
        if {cell.header for cell in lines}.isdisjoint(cell.header for cell in required if cell):
            return []
        is_empty = " and ".join(f"{tidy_text(cell)} is null" for cell in lines)
        select = f"select rowid from {staged} as raw where {is_empty} order by rowid"
        return [place for (place,) in self._space.con.execute(select).fetchall()]

    def not_planned(self, staged: str, settings: Settings) -> list[int]:
        """Returns the rows that the system does not plan, such as quotations, and warns of them.

        The user's own list of closed statuses takes the place of the system's list. Raises InputError if no order is
        left.
        """
        origin = self._source.origin
        own_status = self._known.get("status") if settings.closed_statuses is not None else None
        places: set[int] = set()
        reasons = []
        for rule in self._recognised.export.left_out:
            cell = self._field(self._recognised.place(rule.label))
            if cell is None or (own_status and own_status.header == cell.header):
                continue
            sql = query("systems/rows_by_value", staged=staged, cell=tidy_text(cell), pattern=literal(rule.pattern))
            for value, rows in self._space.con.execute(sql).fetchall():
                places.update(rows)
                reasons.append(f"{len(rows):,} with {shown(value)} in {shown(cell.header.strip())}")
        if not places:
            return []
        listed = ", ".join(reasons[:_MOST_VALUES])
        if len(reasons) > _MOST_VALUES:
            listed += " and more"
        text = f"These rows are left out, as {self._recognised.system.name} does not plan them: {listed}."
        if len(places) == origin.row_count and self._source.table.name == "orders":
            raise InputError(Problem(f"{text} No other row is left. Export at least one open order.", origin.name))
        self._space.warn(f"left-out:{self._source.table.name}", f"{origin.name}: {text}")
        return sorted(places)

    def other_versions(self, staged: str, has_heads: bool) -> list[int]:
        """Returns the rows of each bill or routing that is not the one to use for its item, and warns of them.

        `has_heads` says that the staged copy has the column `head_place`. Each first line of a document may then start
        a new bill or routing.
        """
        export = self._recognised.export
        origin = self._source.origin
        item = self._known.get("parent_id") or self._known.get("item_id")
        version = self._field(self._recognised.place(export.version))
        default = self._field(self._recognised.place(export.is_default))
        if export.version is None or item not in self._source.fields:
            return []
        if version and (self._recognised.line_places or key(version.header) not in ("id", "externalid")):
            version_sql = tidy_text(version)  # In a plain list, ID is the number of a row, and not of a bill.
        elif self._source.head_row and export.version.of_head:
            version_sql = tidy_text(self._source.head_row)
        elif has_heads and export.version.of_head:
            version_sql = "cast(raw.head_place as varchar)"
        elif default:
            version_sql = tidy_text(default)
        else:
            return []
        parts = {"item": tidy_text(item), "version": version_sql, "is_default": is_yes(default) if default else "false"}
        rows = self._space.con.execute(query("systems/other_versions", staged=staged, **parts)).fetchall()
        if rows:
            place, item_id = rows[0]
            kind = "bill of materials" if export.table == "bom" else "routing"
            more = f" In all, {len(rows):,} rows are left out for this reason." if len(rows) > 1 else ""
            self._space.warn(
                f"other-versions:{export.table}",
                f"{origin.name}: row {origin.row(place)} is left out, as it belongs to a further {kind} of "
                f"{shown(item_id)}. Only the {'default' if default else 'first'} one is used.{more} To use another, "
                f"choose its rows with [queries.{export.table}] in plant.toml.",
            )
        return [place for place, _ in rows]

    def _field(self, place: int | None) -> Field | None:
        return None if place is None else self._source.fields[place]


def number_steps(space: Workspace, source: Source, layout: Layout) -> None:
    """Gives each operation in the typed table `routings` its own step, if its system knows no alternatives."""
    recognised = layout.recognised
    if recognised is None or recognised.export.same_step == "alternatives":
        return
    [label] = [meaning.label for meaning in recognised.export.meanings if meaning.column == "step"]
    if "step" in layout.known and not recognised.has_label(layout.known["step"].header.strip(), label):
        return  # The user has numbered the steps.
    side_by_side = recognised.export.same_step == "side by side" and "after" not in layout.known
    steps, _ = space.table(query("systems/own_steps", side_by_side=side_by_side))
    unnumbered = f"select row_id from {steps} where step is null order by row_id limit {SHOWN_PER_KIND}"
    for (place,) in space.con.execute(unnumbered).fetchall():
        row = source.origin.row(place)
        header = source.origin.header("step")
        if not any((each.file, each.row) == (source.origin.name, row) for each in space.problems):
            message = (
                "This operation has no sequence, but others of its item have one. Give a sequence to all, or to none."
            )
            space.problems.append(Problem(message, source.origin.name, row, header))
    space.con.execute(
        f'update routings set step = own.step, "after" = coalesce(own.steps_before, routings."after") '
        f"from {steps} as own where routings.rowid = own.row_id"
    )
    source.origin.filled.add("step")
    if space.con.execute(f"select 1 from {steps} where steps_before is not null limit 1").fetchall():
        source.origin.filled.add("after")
