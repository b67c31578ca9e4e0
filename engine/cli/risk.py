"""`engine risk`."""

import math
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import typer

from engine.base import progress
from engine.cli import options, output

if TYPE_CHECKING:
    from engine.answers.risk import Risk

_SHOWN = 15
# A plan with on_time_target works out its own margins, so it gets this advice in place of a safety_time.
_BESIDE_A_TARGET = (
    "These runs keep every queue in its planned order, as if the shop were never planned again.",
    "For more margin, raise on_time_target, spread or downtime in plant.toml, and solve again.",
)


def risk(
    db: options.Tables = options.DEFAULT_DB,
    spread: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help="Each duration is off by up to this. By default the setting, or 10%."),
    ] = None,
    runs: Annotated[int, typer.Option(metavar="N", help="How many times to run the plan.")] = 1000,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of the durations.")] = 0,
    target: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help="Advise for so many on time. By default on_time_target, or 95%."),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Show each product's chance of being on time when durations vary, and the safety_time that is needed.

    The plan is run many times in its planned order, with no job before its planned start. It is not changed.

    \b
    Example:
      engine risk --spread 20%
    """
    from engine.answers import risk as answers

    with progress.shown():
        found = answers.risk(db, spread=spread, runs=runs, seed=seed, target=target)
    if as_json:
        figures = {name: each for name, each in vars(found).items() if name != "settings"}
        print(output.to_json({"time_unit": found.settings.time_unit, **figures}))
    else:
        print("\n".join([*_chances(found), "", *_advice(found)]))


def _chances(found: "Risk") -> list[str]:
    """Returns the lines that give the share of the products on time, and list the products at risk."""
    from engine.base.wording import count, moment, percent, span

    at_risk = [row for row in found.products if row["on_time"] < 1]
    breakdowns = " and with breakdowns" if found.has_downtime else ""
    head = (
        f"In {count(found.runs, 'run')} with durations off by up to {found.spread * 100:g}%{breakdowns}, "
        f"{percent(found.on_time)} of the products were on time."
    )
    rows = [
        (
            row["product_id"],
            *(moment(row[name]) for name in ("due_at", "finish_at")),
            percent(row["on_time"]),
            *(span(_coarse(row[name], found), found.settings) for name in ("likely_delay", "worst_delay")),
        )
        for row in at_risk[:_SHOWN]
    ]
    if not rows:
        return [head]
    header = ("product", "due", "planned", "on time", "likely delay", f"{found.target * 100:g}% within")
    return [head, *output.section("Products at risk", [header, *rows], len(at_risk) - len(rows))]


def _advice(found: "Risk") -> list[str]:
    """Returns the lines that say whether the target is met, and what would help to meet it."""
    from engine.base.wording import count, number, percent, span

    wanted = f"{found.target * 100:g}% on time"
    settings = found.settings
    if found.on_time >= found.target:
        return [f"That is enough for {wanted}."]
    lines = []
    others = len(found.products) - found.short_products
    if found.short_products:
        late = sum(row["finish_at"] > row["due_at"] for row in found.products)
        lack = "late" if late == found.short_products else "late or short of safety time"
        most = f", so at most {percent(1 - late / len(found.products))} can be on time" if late else ""
        lines += [
            f"The plan itself has {count(found.short_products, 'product')} {lack}{most}.",
            "No safety_time helps there: that takes more capacity or a later date.",
        ]
        wanted = f"about {wanted} among the rest"
    if settings.on_time_target:
        return [*lines, *_BESIDE_A_TARGET]
    if others and found.safety_time > (settings.safety_time or 0):
        written = span(found.safety_time, settings).replace(",", "")
        value = f'"{written}"' if settings.dated else number(found.safety_time).replace(",", "")
        lines += [f"For {wanted}, set this in plant.toml and solve again:", f"  safety_time = {value}"]
    return lines or [f"For {wanted}, raise the safety_time of the products above."]


def _coarse(delay: Decimal, found: "Risk") -> Decimal:
    """Returns the delay rounded up to a whole minute. In a numeric plant, it is rounded to three digits."""
    if not found.settings.dated:
        return round(delay, 2 - delay.adjusted()) if delay else delay
    minutes = math.ceil(delay * found.settings.unit_seconds / 60)
    return Decimal(minutes * 60) / found.settings.unit_seconds
