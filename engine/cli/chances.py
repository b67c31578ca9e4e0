"""What the summary of a solve says about being on time in the shop."""

from decimal import Decimal
from typing import TYPE_CHECKING

from engine.base.clock import MILLION
from engine.base.wording import number, percent, rough_moment
from engine.cli.screen import Listing, Piece
from engine.cli.stored import first_rows

if TYPE_CHECKING:
    from engine import Plan

_SHOWN = 5
_NAMED = 3
_AS_GOOD = Decimal("0.005")  # A share that is this close below the target meets it, as the runs are not more exact.


def on_target(plan: "Plan", noun: str) -> list[Piece]:
    """Returns the text for a plan with on_time_target: the share that can be expected on time.

    If that share misses the target, the text also lists the products that are least sure.
    """
    share = plan.summary["on_time_chance"]
    target = plan.settings.on_time_target
    assert target
    wanted = f"on_time_target of {number(100 * target)}%"
    if share + _AS_GOOD >= target:
        return [["", f"About {share:.0%} of the {noun}s will be on time, which meets the {wanted}."]]
    found = first_rows(plan, "unsure_products", _SHOWN, target=int(target * MILLION))
    rows = [(name, rough_moment(due), rough_moment(finish), percent(chance)) for name, due, finish, chance, _ in found]
    out_of_reach = [
        "",
        f"The {wanted} is out of reach: about {share:.0%} of the {noun}s will be on time.",
        "Earlier starts would add little. More takes more capacity or later dates.",
    ]
    if not rows:
        return [out_of_reach]
    title = "On time in the plan, but least sure"
    header = (noun, "due", "finish", "chance")
    least_sure = ", ".join(f"{name} ({chance})" for name, _, _, chance in rows[:_NAMED])
    in_brief = f"{title}: {least_sure}."
    return [out_of_reach, Listing(title, header, rows, found[0][-1], in_brief, importance=3)]


def on_no_margin(plan: "Plan") -> list[str]:
    """Returns a hint for a dated plan that has no margin, and no lines for any other plan.

    With an on_time_target or a safety_time of 0, the user says that no margin is wanted, and gets no hint.
    """
    settings = plan.settings
    if not settings.dated or settings.on_time_target is not None or settings.safety_time is not None:
        return []
    if first_rows(plan, "safety_times", 1):
        return []
    return ["", 'This plan has no room for error. For a margin, set on_time_target = "95%" in plant.toml.']
