"""`engine query`."""

import codecs
import locale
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

    from engine.cli.guard import refuse_writes, statements
    from engine.cli.rows import print_rows
    from engine.store import open_tables
    from loaders import InputError

    script = statements(_piped() if sql == "-" else sql)
    with open_tables(db, as_stored=True) as con:
        if not script:
            raise InputError('The query is empty. Try: engine query "show tables"')
        try:
            for statement in script[:-1]:
                refuse_writes(con, statement, db)
                con.execute(statement.sql)
            refuse_writes(con, script[-1], db)
            if (relation := con.sql(script[-1].sql)) is not None:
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


def _piped() -> str:
    """Returns the text of standard input.

    The bytes are read as UTF-8, or as their byte-order mark says. If that fails, they are read in the system's code
    page.
    """
    if sys.stdin.isatty():
        return sys.stdin.read()
    data = sys.stdin.buffer.read()
    try:
        return data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode(locale.getencoding(), errors="replace")
