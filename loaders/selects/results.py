"""A query's result as a source, which is then read like any file."""

from loaders.base.origin import Origin
from loaders.base.sql_text import literal
from loaders.cells.plain import holds_numbers
from loaders.formats import relations
from loaders.model.cell_types import is_blank_row
from loaders.model.result import SOURCE_FILE, SOURCE_HEAD, SOURCE_ROW, QueryResult
from loaders.model.settings import Settings, TableQuery
from loaders.model.source import Source, Workspace
from loaders.naming.matching import match
from loaders.schema import Table


def as_source(space: Workspace, result: QueryResult, query: TableQuery, table: Table, settings: Settings) -> Source:
    """Returns a query's result as a source, without its blank rows.

    If the query selects source_row, each row has the number of the row in the file that it comes from.
    """
    name = f"{query.name} on {result.row_file}" if result.row_file else f"the result of {query.name}"
    source = relations.described(space, table, Origin(name), result.relation, result.headers)
    source.style = result.style
    source.titles = result.titles
    source.is_result = True
    row = source.fields[result.headers.index(SOURCE_ROW)].sql if result.row_file else None
    source.head_row = next((cell for cell in source.fields if cell.header == SOURCE_HEAD), None)
    named = settings.headers(table.name).values()
    users_fields = [cell for cell in source.fields if cell.header in named or not _is_added(cell.header)]
    if users_fields:
        source.fields = users_fields
    rows, _ = space.table(f"from {source.relation}")
    # A join or a window may shuffle the rows, and an id that stands only on its first line needs their order.
    order = f"{row}, raw.rowid" if row and not result.is_ordered else "raw.rowid"
    source.relation, _ = space.table(
        f"select raw.*, coalesce({row or 'null'}, raw.rowid + 1) as number from {rows} as raw "
        f"where not {is_blank_row(source.fields)} order by {order}"
    )
    [(numbers,)] = space.con.execute(f"select list(number order by rowid) from {source.relation}").fetchall()
    source.origin.numbers = numbers or []
    if result.native_decimals:
        _mark_decimals(space, source, result.native_decimals, settings)
    return source


def _is_added(header: str) -> bool:
    """Returns whether the header is of a column that we add to a query's files, such as source_row.

    A join of two files gives source_row twice, perhaps with a number after the second.
    """
    return header.rstrip("_:0123456789") in (SOURCE_ROW, SOURCE_HEAD, SOURCE_FILE)


def _mark_decimals(space: Workspace, source: Source, decimals: set[str], settings: Settings) -> None:
    """Adds the exponent `e0` to each cell of our numeric columns whose text is in `decimals`.

    Those cells were numbers before the query made them text. 1.125e0 cannot be taken for thousands.
    """
    found = match(source.table, settings, [cell.header for cell in source.fields])
    listed = f"select unnest(string_split({literal(' '.join(decimals))}, ' '))"
    for column in found.table.columns:
        if column.name in found.places and holds_numbers(column.type, settings):
            cell = source.fields[found.places[column.name]]
            if cell.sql_type == "VARCHAR":
                name = cell.sql.removeprefix("raw.")
                marked = rf"regexp_replace({name}, '(\.\d+)(%?)$', '\1e0\2')"
                space.con.execute(f"update {source.relation} set {name} = {marked} where {name} in ({listed})")
