"""`engine advise`."""

from collections import defaultdict
from dataclasses import asdict
from itertools import groupby
from typing import TYPE_CHECKING, Any

from engine.base import progress
from engine.cli import options, output

if TYPE_CHECKING:
    from engine.answers.advise import Advice, Remedy
    from loaders import Settings

_NAMED = 4  # How many products a line names. The other products are only counted.
_NOT_IN_JSON = ("settings", "form")


def advise(db: options.Db = options.DEFAULT_DB, now: options.Now = None, as_json: options.Json = False) -> None:
    """Find the overtime and the earlier receipts that save most lateness.

    Each remedy is tried by a replan before it is listed. The plan is not changed.

    \b
    Example:
      engine advise
    """
    from engine.answers import advise as answers

    with progress.shown():
        advice = answers.advise(db, now=now)
    output.warn(advice.warnings)
    if as_json:
        print(output.to_json({name: value for name, value in asdict(advice).items() if name not in _NOT_IN_JSON}))
    else:
        print("\n".join(map(output.printable, _lines(advice))))


def _lines(advice: "Advice") -> list[str]:
    from engine.base.wording import count, product_noun, rough_span

    noun = product_noun(advice.form)
    if not advice.late_products:
        return [f"No {noun} is late, so no remedy is needed."]
    total = rough_span(advice.total_lateness, advice.settings)
    lines = [f"{count(advice.late_products, noun)} will be late, by {total} in all."]
    if not advice.remedies:
        return [
            *lines,
            "No remedy was found. Neither longer days, nor work on a day off, nor an earlier receipt saves lateness.",
            f"To see what holds one {noun} back, run `engine explain` with its id.",
        ]
    lines.append("Each remedy was tried alone, so the savings need not add up.")
    for number, remedy in enumerate(advice.remedies, 1):
        first, *rest = _remedy(remedy, advice.settings, noun)
        lines += ["", f"{number}. {first}", *(f"   {line}" for line in rest)]
    return [
        *lines,
        "",
        "To use a remedy, add its rows to the table overtime, or give the receipt its new available_at in stock.",
        "Then solve with --from. With --json, each remedy has its rows, and the SQL that adds them.",
    ]


def _remedy(remedy: "Remedy", settings: "Settings", noun: str) -> list[str]:
    """Returns the lines for one remedy: what it saves, what to do, and which products gain."""
    from engine.answers.advise import OvertimeRemedy, ReceiptRemedy
    from engine.base.wording import count, number, rough_moment, rough_span, some_of

    saves = f"saves {rough_span(remedy.lateness_saved, settings)} on {count(len(remedy.products), noun)}"
    if isinstance(remedy, OvertimeRemedy):
        lines = [f"{number(round(remedy.hours, 1))} h of overtime {saves}.", *_overtime(remedy.overtime)]
    else:
        assert isinstance(remedy, ReceiptRemedy)
        dates = f"It is expected at {rough_moment(remedy.available_at)}. Ask for {rough_moment(remedy.expedite_to)}."
        lines = [f"Expediting the receipt of {number(remedy.quantity)} {remedy.item_id} {saves}.", dates]
    less_late = [name for name in remedy.products if name not in remedy.on_time]
    for title, names in (("On time", remedy.on_time), ("Less late", less_late)):
        if names:
            lines.append(f"{title}: {some_of(names, _NAMED, noun)}.")
    return lines


def _overtime(rows: list[dict[str, Any]]) -> list[str]:
    """Returns lines such as `Mon 08, Tue 09 and Wed 10 Mar 2027, 14:00 to 16:00: Saw, Ann` for rows of overtime.

    Days with the same hours and elements share a line. All the days lie in one week.
    """
    days = defaultdict(list)
    for (from_at, to_at), alike in groupby(rows, lambda row: (row["from_at"], row["to_at"])):
        end = f"{to_at:%H:%M}".replace("00:00", "24:00")
        elements = ", ".join(row["element_id"] for row in alike)
        days[f"{from_at:%H:%M} to {end}: {elements}"].append(from_at)
    lines = []
    for what, (*earlier_days, last_day) in days.items():
        when = f"{last_day:%a %d %b %Y}"
        if earlier_days:
            earlier = ", ".join(f"{day:%a %d}" for day in earlier_days)
            when = f"{earlier} and {when}"
        lines.append(f"{when}, {what}")
    return lines
