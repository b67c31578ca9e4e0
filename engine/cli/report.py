"""`engine report`."""

from typing import Annotated

import typer

from engine.base import progress
from engine.cli import options, output


def report(
    out: Annotated[str, typer.Argument(metavar="OUT.html", help="The page to write.")],
    db: options.Db = options.DEFAULT_DB,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="A name for the top of the page.")] = None,
) -> None:
    """Write the plan as one web page with a Gantt chart, which needs no network.

    \b
    Examples:
      engine report plan.html
      engine report week-2.html --db what-if.duckdb --title "North works, week 2"
    """
    from engine.report import write_report

    with progress.shown():
        done = write_report(db, out, title=title)
    output.warn(done.warnings)
    print(f"Wrote {output.printable(str(done.path))} ({done.size / 1e6:.1f} MB). Open it in a browser.")
