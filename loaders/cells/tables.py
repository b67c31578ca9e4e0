"""From sources to typed tables: in one pass where every cell is plain, and otherwise through a staged copy."""

from collections import Counter
from dataclasses import dataclass, field, replace

import duckdb

from loaders.base import statements
from loaders.base.names import shown
from loaders.base.problems import SHOWN_PER_KIND, Problem
from loaders.base.sql_text import identifier, literal, query
from loaders.cells import conventions, exports, faults, shapes
from loaders.cells.plain import holds_numbers, plain
from loaders.cells.spelling import Spellings
from loaders.model.cell_types import is_blank_row, is_number
from loaders.model.settings import Settings
from loaders.model.source import Field, Source, Workspace
from loaders.naming.headers import PARENT, Layout
from loaders.schema import Table, Type


@dataclass
class _Staged:
    """A source whose rows are copied into the scratch table `name`, with the spellings of each of our columns."""

    source: Source
    layout: Layout
    name: str
    columns: list[Spellings] = field(default_factory=list)


def create(space: Workspace, sources: list[tuple[Source, Layout]], settings: Settings) -> Settings:
    """Creates each source's table and records its faulty cells. Returns the settings with what the data settled."""
    copied = []
    staged = []
    for source, layout in sources:
        needs_shaping = layout.level or source.head_row or (layout.recognised and layout.recognised.has_effect)
        if not needs_shaping and _copy_plain(space, source, layout, settings):
            copied.append((source, layout))
        else:
            staged.append(_stage(space, source, layout, settings))
    # A decimal comma in one file casts doubt on 1.234 in the other files of that style.
    doubted = {
        each.source.style for each in staged for column in each.columns if "," in column.hints and not column.tolerant
    }
    for source, layout in copied:
        if source.style == "," and "," in doubted and _has_numbers_as_text(source.table, layout, settings):
            staged.append(_stage(space, source, layout, settings))
    settings, evidence = conventions.settle([column for each in staged for column in each.columns], settings)
    for each in staged:
        _copy_spelt(space, each, settings)
        settings = _give_back_unreadable(space, each, settings)
        _report(space, each, settings, evidence)
    for source, layout in sources:
        _note_filled(space, source, layout)
        exports.number_steps(space, source, layout)
        _drop_empty_margins(space, source, layout)
        source.origin.own = tuple(layout.others)
    return settings


def create_empty(con: duckdb.DuckDBPyConnection, table: Table, settings: Settings) -> None:
    columns = ", ".join(f"{identifier(column.name)} {settings.sql_type(column.type)}" for column in table.columns)
    statements.execute(con, f"create or replace table {table.name} ({columns})")


def _copy_plain(space: Workspace, source: Source, layout: Layout, settings: Settings) -> bool:
    """Tries to create the source's typed table in one pass. Returns False if any row is not plainly written."""
    points = settings.decimal_mark == "." or (settings.decimal_mark is None and source.style == ",")
    values = {}
    tests = []
    for column in source.table.columns:
        if cell := layout.known.get(column.name):
            form = plain(column, cell, settings, points=points)
            values[column.name] = form.value
            tests.append(f"({form.test})" if column.required else f"({cell.sql} is null or {form.test})")
    only_text = all(each.type in (Type.ID, Type.TEXT) for each in source.table.columns if each.name in layout.known)
    if only_text and shapes.can_be_shaped(source):  # Any other type's test refuses a repeated header already.
        tests.append(f"not coalesce({shapes.repeated_header(source, layout)}, false)")
    outputs = _outputs(source.table, layout, values, settings)
    plain_row = " and ".join(tests)
    sql = query("copy_plain", target=source.target, outputs=outputs, relation=source.relation, plain=plain_row)
    try:
        source.origin.row_count = space.con.execute(sql).fetchall()[0][0]
    except (duckdb.OutOfMemoryException, duckdb.InterruptException):
        raise
    except (duckdb.Error, UnicodeDecodeError):  # Staging finds out what is wrong, and where.
        return False
    return True


def stage_rows(space: Workspace, source: Source, usually_filled: Field) -> str:
    """Copies a source's rows that are not blank into a scratch table, and returns the table's name.

    `usually_filled` is a field that most rows fill. The origin gets the number of rows and the blank rows' positions.
    """
    name = space.scratch_table()
    [(count,)] = space.read(source, lambda relation: f"create temp table {name} as from {relation}")
    # The test of one cell is cheap, and spares nearly every row the test of all its cells.
    first = f"coalesce(cast({usually_filled.sql} as varchar), '')"
    blank = f"case when {first} >= '!' and {first} < '~' then false else {is_blank_row(source.fields)} end"
    if blank_rows := space.con.execute(query("blank_rows", staged=name, blank=blank)).fetchall():
        source.origin.blank_rows = [rowid for (rowid,) in blank_rows]
        name, count = space.table(f"from {name} as raw where not {blank}")
    source.origin.row_count = count
    return name


def _stage(space: Workspace, source: Source, layout: Layout, settings: Settings) -> _Staged:
    """Copies the source's rows into a scratch table, shapes them, and reads the spellings of each of our columns."""
    first = next(cell for cell in layout.known.values() if cell is not PARENT)
    name = stage_rows(space, source, first.as_given or first)
    if shapes.can_be_shaped(source) or layout.level:
        name = shapes.Shaper(space, source, layout, name).shape(settings)
    staged = _Staged(source, layout, name)
    for column in source.table.columns:
        if column.name in layout.known:
            spellings = Spellings(space, source, name, column, layout.known[column.name], settings)
            spellings.tolerant = column.name in layout.tolerant
            spellings.read(settings, point_is_usual=False)
            staged.columns.append(spellings)
    return staged


def _has_numbers_as_text(table: Table, layout: Layout, settings: Settings) -> bool:
    columns = [column for column in table.columns if column.name in layout.known]
    return any(
        holds_numbers(each.type, settings) and not is_number(layout.known[each.name].sql_type) for each in columns
    )


def _copy_spelt(space: Workspace, staged: _Staged, settings: Settings) -> None:
    """Creates the typed table from a staged copy. A plain cell is cast, and any other cell is looked up."""
    values = {}
    lookups = []
    for each in staged.columns:
        otherwise = f"{each.lookup}.parsed" if each.count else "null"
        values[each.column.name] = f"case when {each.plain.test} then {each.plain.value} else {otherwise} end"
        if each.count:
            lookups.append(f"left join {each.lookup} on {each.lookup}.spelling = {each.text}")
    table = staged.source.table
    outputs = _outputs(table, staged.layout, values, settings)
    sql = query(
        "copy_spelt", target=staged.source.target, outputs=outputs, staged=staged.name, lookups=" ".join(lookups)
    )
    space.con.execute(sql)


def _outputs(table: Table, layout: Layout, values: dict[str, str], settings: Settings) -> str:
    """Returns the select list of a typed table: all our columns, and then the user's own columns.

    `values` has the SQL for each of our columns that the source gives. Our other columns are null.
    """
    ours = [
        f"cast({values.get(column.name, 'null')} as {settings.sql_type(column.type)}) as {identifier(column.name)}"
        for column in table.columns
    ]
    return ", ".join(ours + [f"{each.sql} as {identifier(name)}" for name, each in layout.others.items()])


def _give_back_unreadable(space: Workspace, staged: _Staged, settings: Settings) -> Settings:
    """Gives each tolerant column that has no readable value back to the user, with a warning.

    Returns the settings, changed as if the user had left those columns unused.
    """
    table = staged.source.table
    origin = staged.source.origin
    doubted = [each for each in staged.columns if each.tolerant and each.faults and not origin.is_slice]
    if not doubted:
        return settings
    counts = _counts(space, table, [each.column.name for each in doubted])
    for each in doubted:
        name = each.column.name
        if not counts[name]:
            [(example,)] = space.con.execute(
                f"select min(spelling) from {each.lookup} where fault is not null"
            ).fetchall()
            space.warn(
                f"own-column:{table.name}",
                f"{origin.name}, column {origin.header(name)}: values such as {shown(example)} cannot be read as "
                f"{name} ({each.column.type.value}), so it is kept as your own and not used. To confirm that, put "
                f'{name} = "" under [columns.{table.name}] in plant.toml.',
            )
            staged.columns.remove(each)
            staged.layout.give_back(table, name)
            settings = replace(settings, columns=(*settings.columns, (table.name, name, "")))
    if not all(counts.values()):
        _copy_spelt(space, staged, settings)
    return settings


def _counts(space: Workspace, table: Table, columns: list[str]) -> dict[str, int]:
    """Returns how many cells of each of these columns are not null."""
    counts = ", ".join(f"count({identifier(name)})" for name in columns)
    [row] = space.con.execute(f"select {counts} from {table.name}").fetchall()
    return dict(zip(columns, row, strict=True))


def _note_filled(space: Workspace, source: Source, layout: Layout) -> None:
    """Sets `filled` and `kept_as` in the source's origin.

    A stored plan or a template has every column. So the column of a later feature counts as filled only if it holds a
    value.
    """
    table = source.table
    origin = source.origin
    origin.filled = set(layout.known) if origin.row_count else set()
    unused = {each.name for each in table.columns if each.since > table.since} - layout.known.keys()
    headers = {cell.header.strip().lower(): name for name, cell in reversed(layout.others.items())}
    origin.kept_as = {name: headers[name] for name in sorted(unused & headers.keys())}
    later = [each.name for each in table.columns if max(each.since, table.since) > 1 and each.name in origin.filled]
    if later and not origin.is_head:
        origin.filled -= {name for name, count in _counts(space, table, later).items() if not count}


def _report(space: Workspace, staged: _Staged, settings: Settings, evidence: str) -> None:
    """Records a problem for each faulty cell, or a warning in a tolerant column. Also warns of doubtful cells.

    `evidence` says what settled the date order.
    """
    table = staged.source.table
    origin = staged.source.origin
    counts = _counts(space, table, [each.column.name for each in staged.columns])
    listed = []
    unlisted = []
    for each in staged.columns:
        column = each.column
        header = origin.header(each.column.name)
        count = counts[each.column.name]
        if "placeholder" in each.hints and not column.required:
            _, example = each.hints["placeholder"]
            space.warn(
                f"placeholder-id:{table.name}",
                f"{origin.name}, column {header}: {shown(example)} is taken as an id. "
                "If it stands for none, leave the cell empty.",
            )
        if "day number" in each.hints:
            _, example = each.hints["day number"]
            space.warn(
                f"day-numbers:{table.name}",
                f"{origin.name}, column {header}: numbers such as {example.removesuffix('e0')} are "
                "read as a spreadsheet's dates, counted from 1900.",
            )
        if not each.faults and not (column.required and count < origin.row_count):
            continue
        sql = query(
            "faults",
            staged=staged.name,
            lookup=each.lookup,
            text=each.text,
            plain=each.plain.test,
            if_blank=literal("missing" if column.required else None),
            shown=SHOWN_PER_KIND,
        )
        seen: Counter[str] = Counter()
        cells = []
        counted = []
        for rowid, text, fault, total in space.con.execute(sql).fetchall():
            # One setting mends every ambiguous cell, so one example is enough.
            limit = 1 if fault in ("date_order", "decimal_mark", "timezone") else SHOWN_PER_KIND
            seen[fault] += 1
            if seen[fault] <= limit:
                message = faults.describe(fault, text, column, each.field.unit, settings, evidence)
                cells.append(Problem(message, origin.name, origin.row(rowid), header))
            if seen[fault] == limit and total > limit:
                rest = "1 more row has" if total - limit == 1 else f"{total - limit:,} more rows have"
                message = f"{rest} the same fault as row {origin.row(rowid)}."
                counted.append(Problem(message, origin.name, None, header))
        if each.tolerant:
            for problem in cells + counted:
                space.warn(f"bad-cell:{table.name}", f"{problem} Until then, it counts as empty.")
        else:
            listed += cells
            unlisted += counted
    space.problems += sorted(listed, key=lambda problem: problem.row or 0) + unlisted


def _drop_empty_margins(space: Workspace, source: Source, layout: Layout) -> None:
    """Drops the columns that have neither a header nor values. Spreadsheets save such columns around a table."""
    names = [identifier(name) for name, each in layout.others.items() if not each.header.strip()]
    if names:
        counts = ", ".join(f"count({name})" for name in names)
        [filled] = space.con.execute(f"select {counts} from {source.table.name}").fetchall()
        if empty := [name for name, count in zip(names, filled, strict=True) if not count]:
            table = source.table.name
            space.con.execute(f"create or replace table {table} as select * exclude ({', '.join(empty)}) from {table}")
            layout.others = {name: cell for name, cell in layout.others.items() if identifier(name) not in empty}
