"""`engine example`."""

from pathlib import Path
from typing import Annotated

import typer

from engine.cli import output


def example(
    target: Annotated[str, typer.Argument(metavar="DIR", help="A new folder, or a workbook's name ending in .xlsx.")],
    name: Annotated[
        str,
        typer.Option(
            "--name",
            metavar="NAME",
            help="gearboxes (jobs and shifts), tiny (small enough to plan by hand), furniture (orders, routings "
            "and stock), furniture-workbook, furniture-thursday, moulding (operators, tools and an oven) or dairy "
            "(tanks, longest waits and a co-product).",
        ),
    ] = "gearboxes",
) -> None:
    """Write a sample plant to start from.

    No file is ever replaced.

    \b
    Examples:
      engine example plant
      engine example workshop.xlsx --name furniture-workbook
    """
    from engine import examples

    files = examples.write(name, Path(target).expanduser())
    print(f"{examples.NAMES[name]}.", *(f"  {file}" for file in files), sep="\n")
    print(f"To plan it: {output.command('solve', str(files[0]) if len(files) == 1 else target)}")
