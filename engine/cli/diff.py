"""`engine diff`."""

from typing import Annotated

import typer

from engine.base import progress
from engine.cli import options, output

_SHOWN = 10


def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help="The earlier plan, or a folder of results from Spark.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The later plan, or the what-if.")],
    limit: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=0, max=10**12, help=f"List this many of each change.  [default: {_SHOWN}; all in JSON]"
        ),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Show the products and jobs that differ between two plans.

    \b
    Example:
      engine solve plant --now 2027-01-13 --db what-if.duckdb
      engine diff plan.duckdb what-if.duckdb
    """
    from engine.answers.diff import compare
    from engine.cli.changes import describe

    with progress.shown():
        progress.status("Comparing the plans")
        found = compare(old, new, _SHOWN if limit is None and not as_json else limit)
    if as_json:
        lists = {"counts": found.counts, "products": found.products, "jobs": found.jobs}
        print(output.to_json({"time_unit": found.settings.time_unit, **found.totals, **lists}))
    else:
        print(describe(found))
