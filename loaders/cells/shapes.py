"""Tables as systems export them: with totals and page headers, an id on its first line only, or indented by level."""

import re
from collections.abc import Sequence

from loaders.base.names import shown
from loaders.base.problems import SHOWN_PER_KIND, Problem
from loaders.base.sql_text import literal, literals, query
from loaders.cells import exports
from loaders.model.cell_types import as_text, tidy_text
from loaders.model.settings import Settings
from loaders.model.source import Field, Source, Workspace
from loaders.naming.headers import PARENT, Layout
from loaders.schema import Type

TOTAL = (
    "(grand |sub-? ?|page |report )?totals?|sum|(zwischen|gesamt|end)?summe|gesamt(ergebnis)?|ergebnis|"
    "total général|totale|totaal|razem|celkem|итого|всего|合计|合計|总计|小计|小計|합계"
)
# For each table, the id that an empty cell continues, and then the other columns that only the id's first line has.
_CONTINUED = {
    "orders": ("order_id", "due", "priority", "status", "safety_time", "late_weight"),
    "bom": ("parent_id", "per"),
    "routings": ("item_id",),
    "shifts": ("calendar_id",),
}
_MOST_TOPS = 3  # A warning lists at most this many products of an indented list.
_SKIPPED = {  # For each kind of skipped row, the name of the warning and the words for the row.
    "total": ("total-rows", "a row of totals"),
    "header": ("page-headers", "the header again"),
    "page": ("page-headers", "a page's title, number or rule"),
    "empty": ("empty-lines", "empty in all that the plan reads"),
}
_LEVEL_FAULTS = {
    "unreadable": "{level} is not a level. Write it like 2, ..2 or 1.2.1.",
    "jump": "Level {level} has no parent: the row above it is not one level higher. Mend the level, or add that row.",
    "no top": "{part} is at the top, but has no parts. If it is a part itself, add a first row of level 0 for the "
    "product that this list is for.",
}


def repeated_header(source: Source, layout: Layout) -> str:
    """Returns a test in SQL for a row that repeats the header."""
    cells = [cell for cell in layout.known.values() if cell in source.fields] or source.fields[:1]
    return " and ".join(f"{as_text(cell, Type.TEXT)} = {literal(cell.header)}" for cell in cells)


def can_be_shaped(source: Source) -> bool:
    """Returns whether rows of the source may be skipped, or filled in from the rows above them.

    A stored source is read as it stands. Jobs in Parquet may be read in slices, which cannot see each other.
    """
    origin = source.origin
    in_slices = origin.is_slice or (bool(origin.parquet) and source.table.form == "jobs")
    return not (source.is_stored or in_slices)


class Shaper:
    """Turns a staged copy of a source into a copy with a whole record in each row. `staged` names the latest copy."""

    def __init__(self, space: Workspace, source: Source, layout: Layout, staged: str) -> None:
        self._space = space
        self._source = source
        self._layout = layout
        self.staged = staged
        self._origin = source.origin
        self._required = [each for each in source.table.columns if each.required]
        if layout.level:
            self._required = [each for each in self._required if each.name != "parent_id"]

    def shape(self, settings: Settings) -> str:
        """Skips the rows that are no records, and fills in ids and parents. Returns the name of the new copy."""
        has_heads = False
        if self._skip_furniture() and not self._layout.level and self._source.table.name in _CONTINUED:
            has_heads = self._continue_ids(*_CONTINUED[self._source.table.name])
        if self._layout.recognised:
            export = exports.ExportedRows(self._space, self._source, self._layout.known, self._layout.recognised)
            self._skip(export.without_lines(self.staged))
            self._skip(export.not_planned(self.staged, settings))
            self._skip(export.other_versions(self.staged, has_heads))
        if self._layout.level:
            self._find_parents(self._layout.level)
        return self.staged

    def _skip_furniture(self) -> bool:
        """Skips totals, page headers and empty rows. Returns whether a remaining row lacks a required value."""
        known = self._layout.known
        cells = [tidy_text(cell) for cell in self._source.fields]
        ids = [tidy_text(known[each.name]) for each in self._required if each.type is Type.ID]
        first = self._required[0]
        lacking = [f"{tidy_text(known[each.name])} is null" for each in self._required]
        lacking.append(f"starts_with({tidy_text(known[first.name])}, '---')")
        if first.type is not Type.ID:
            lacking.append(f"not regexp_matches({tidy_text(known[first.name])}, '\\d')")
        is_continued = self._source.table.name in _CONTINUED and len(ids) > 1
        is_header = repeated_header(self._source, self._layout)
        is_lacking = " or ".join(lacking)
        is_any = f"select 1 from {self.staged} as raw where ({is_header}) or {is_lacking} limit 1"
        if not self._space.con.execute(is_any).fetchall():  # This is far quicker than telling the kind of each odd row.
            return False
        odd = self._space.con.execute(
            query(
                "odd_rows",
                staged=self.staged,
                cells=", ".join(cells),
                ids=", ".join(ids) or "null",
                line_id=ids[1] if is_continued else "null",
                is_header=is_header,
                is_lacking=is_lacking,
                is_empty=" and ".join(f"{tidy_text(cell)} is null" for cell in known.values() if cell is not PARENT),
                last=self._origin.row_count - 1,
                total=literal(TOTAL),
                titles=literals(re.sub(r"\d", "", each) for each in ["", *self._source.titles]),
            )
        ).fetchall()
        for kind, rows in odd:
            if kind:
                name, what = _SKIPPED[kind]
                self._warn(name, rows, f"is skipped, as it is {what}")
        self._skip(sorted(row for kind, rows in odd if kind for row in rows))
        return any(kind is None for kind, _ in odd)

    def _continue_ids(self, *columns: str) -> bool:
        """Fills each row that has no id from the last row that has one. Returns whether any row was filled.

        The first of `columns` is the id, and the others are filled along with the id. If any row was filled, the staged
        copy has the further column `head_place`.
        """
        known = self._layout.known
        leader, *carried = (known[name].as_given or known[name] for name in columns if name in known)
        carried += exports.head_fields(self._source, self._layout.recognised)
        line = " and ".join(
            f"{tidy_text(known[each.name])} is null" for each in self._required if each.name not in columns
        )
        parts = {"staged": self.staged, "leader": tidy_text(leader)}
        sql = query("continued_rows", has_no_line=line, **parts)
        [(continued, heads)] = self._space.con.execute(sql).fetchall()
        if not continued:
            return False
        what = f"has no {shown(leader.header)}, and so continues the one above"
        if self._source.is_result:
            self._warn("continued-ids", continued, f"{what} in the query's result, which must keep each first line")
        elif not self._layout.recognised:  # ERP systems always write a document so, which needs no warning.
            self._warn("continued-ids", continued, what)
        filled = ", ".join(
            f"case when {tidy_text(cell)} is null then coalesce({cell.sql.replace('raw.', 'head.')}, {cell.sql}) "
            f"else {cell.sql} end as {cell.sql.removeprefix('raw.')}"
            for cell in dict.fromkeys((leader, *carried))
        )
        self.staged, _ = self._space.table(query("filled_rows", filled=filled, **parts))
        self._skip(heads or [])
        return True

    def _find_parents(self, level: Field) -> None:
        """Adds the column `parent` to an indented bill of materials, and records the faults of its levels.

        The rows of the products at the top are then skipped, and so is each further listing of an assembly's parts.
        """
        con = self._space.con
        known = self._layout.known
        origin = self._origin
        parts = {
            "level": tidy_text(level),
            "part": tidy_text(known["component_id"]),
            "quantity": tidy_text(known["quantity"]),
        }
        tree, _ = self._space.table(query("tree", staged=self.staged, is_outline=self._layout.is_outline, **parts))
        faults = f"select place, fault, level, part from {tree} where fault is not null order by place"
        for place, fault, text, part in con.execute(f"{faults} limit {SHOWN_PER_KIND}").fetchall():
            message = _LEVEL_FAULTS[fault].format(level=shown(text or ""), part=shown(part))
            self._space.problems.append(Problem(message, origin.name, origin.row(place), level.header))
            if fault == "no top":
                break
        [(tops, dropped, differing)] = con.execute(query("tree_findings", tree=tree)).fetchall()
        if tops:
            more = " and more" if len(tops) > _MOST_TOPS else ""
            self._space.warn(
                "indented-bom",
                f"{origin.name} is read as an indented list, with {', '.join(map(shown, tops[:_MOST_TOPS]))}"
                f"{more} at the top, and each quantity for one of its parent.",
            )
        if differing:
            what = "lists other parts or quantities for an assembly than its first listing, which alone is used"
            self._warn("unequal-assemblies", differing, what)
        self.staged, _ = self._space.table(
            f"select raw.*, tree.parent from {self.staged} as raw "
            f"inner join {tree} as tree on raw.rowid = tree.place order by raw.rowid"
        )
        self._skip(dropped or [])

    def _skip(self, rows: Sequence[int]) -> None:
        """Leaves out the rows at these positions, which must be in ascending order."""
        if rows:
            listed = f"select unnest(string_split('{','.join(map(str, rows))}', ','))::bigint"
            self.staged, self._origin.row_count = self._space.table(
                f"from {self.staged} where rowid not in ({listed}) order by rowid"
            )
            self._origin.skipped.append(rows)

    def _warn(self, name: str, rows: Sequence[int], what: str) -> None:
        """Adds one warning for all these rows. `what` ends the sentence that starts with the first row's number."""
        more = len(rows) - 1
        others = ""
        if more == 1:
            others = f" The same goes for row {self._origin.row(rows[1])}."
        elif more > 1:
            verb = "is" if what.startswith("is") else "does"
            others = f" So {verb} each of {more:,} more."
        text = f"{self._origin.name}: row {self._origin.row(rows[0])} {what}.{others}"
        self._space.warn(f"{name}:{self._source.table.name}", text)
