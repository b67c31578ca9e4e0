"""`engine query`."""

import sys
from typing import Annotated, Literal

import typer

from engine.cli import options


def query(
    sql: Annotated[str, typer.Argument(metavar="SQL", help="A query in DuckDB's SQL, or - to read standard input.")],
    db: options.Tables = options.DEFAULT_DB,
    format: Annotated[Literal["table", "csv", "json"], typer.Option(help="How to print the rows.")] = "table",
) -> None:
    """Run a query on the plan, which it cannot change.

    \b
    Examples:
      engine query "show tables"
      engine query "select * from deliveries where lateness > 0" --format csv
    """
    import duckdb

    from engine.cli.rows import print_rows
    from engine.store import open_tables
    from loaders import InputError

    text = _bare(sys.stdin.read() if sql == "-" else sql)
    with open_tables(db, as_stored=True) as con:
        try:
            if not text.strip():
                raise InputError('The query is empty. Try: engine query "show tables"')
            if (relation := con.sql(text)) is not None:
                print_rows(con, relation, format)
        except duckdb.Error as error:
            message = str(error).strip()
            if "read-only mode" in message:
                message = f"A query cannot change the plan. To edit its tables, open {db} in a DuckDB client."
            elif isinstance(error, duckdb.CatalogException) and "Table with name" in message:
                tables = [name for (name,) in con.execute("show tables").fetchall()]
                unsolved = "" if "schedule" in tables else " There are no results until `engine solve` has run."
                message = f"{message.splitlines()[0]}\nThe tables are {', '.join(tables)}.{unsolved}"
            raise InputError(message) from None


def _bare(sql: str) -> str:
    """Without the semicolons and comments at its end, so that it can be a subquery."""
    import duckdb

    data = sql.encode(errors="replace")
    for offset, kind in reversed(duckdb.tokenize(data.decode())):
        if kind != duckdb.token_type.comment and data[offset : offset + 1] != b";":
            break
        data = data[:offset]
    return data.decode()
