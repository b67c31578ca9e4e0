"""`engine explain`."""

from typing import Annotated

import typer

from engine.cli import options, output


def explain(
    id: Annotated[str, typer.Argument(metavar="ID", help="A job, a product or an order.")],
    db: options.Tables = options.DEFAULT_DB,
    unfolded: Annotated[bool, typer.Option("--all", help="Tell every step of a long chain.")] = False,
    as_json: options.Json = False,
) -> None:
    """Say why a job or a product has its dates.

    For a job, what keeps it from starting later. For a product, its way from the first launch, and what holds it back
    if it is late.

    \b
    Examples:
      engine explain SO-7
      engine explain SO-7/CHAIR/10 --all
    """
    from engine.answers import explain as answers

    found = answers.explain(db, id)
    if as_json:
        print(output.to_json(found.steps))
    else:
        print("\n".join(map(output.printable, found.lines(folded=not unfolded))))
