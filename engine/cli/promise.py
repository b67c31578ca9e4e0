"""`engine promise`."""

from dataclasses import asdict
from typing import Annotated

import typer

from engine.base import progress
from engine.cli import options, output

_NAMED = 5


def promise(
    item: Annotated[str, typer.Argument(metavar="ITEM", help="The item to be ordered.")],
    quantity: Annotated[str, typer.Argument(metavar="QUANTITY", help="How many.")],
    db: options.Db = options.DEFAULT_DB,
    now: options.Now = None,
    as_json: options.Json = False,
) -> None:
    """Find the earliest date for a new order, and what limits it.

    No other order may finish later for it than its due date or its present finish. The plan is not changed.

    \b
    Example:
      engine promise CHAIR 24
    """
    from engine.answers import promise as answers
    from engine.base.wording import moment, number, some_of

    with progress.shown():
        found = answers.promise(db, item, quantity, now=now)
    output.warn(found.warnings)
    if as_json:
        print(output.to_json(asdict(found)))
        return
    lines = [
        f"{number(found.quantity)} of {found.item_id} can be promised for {moment(found.due)}. "
        "That makes no other order late, and no late order later.",
        "",
        "What limits it:",
        *(f"  - {line}" for line in found.limits),
    ]
    if others := found.resupplied:
        lines += [
            "",
            f"It takes stock from {some_of(others, _NAMED)}. More is made or bought for them in time.",
        ]
    lines += [
        "",
        f"To book it, add this row to orders with no priority, and solve --from this plan at {moment(found.now)}:",
        f"  {found.sql};",
    ]
    print("\n".join(map(output.printable, lines)))
