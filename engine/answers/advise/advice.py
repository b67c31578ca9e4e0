"""Seeks remedies in memory, where a try takes milliseconds, and then confirms each remedy by a whole replan."""

import os
from dataclasses import dataclass
from decimal import Decimal

from engine.answers.advise import overtime, receipts
from engine.answers.advise.remedies import Proposal, Remedy
from engine.answers.advise.testbed import Testbed
from engine.base import progress
from engine.scenario import Scenario, opened
from engine.scenario.changes import Change
from engine.scenario.comparison import Standings, solved_standings, standings, total_lateness
from loaders import Settings
from loaders.schema import Form

_MOST_OVERTIME = 3
_MOST_RECEIPTS = 2
_OTHER_INPUTS = (
    "The plant has changed since the stored plan was made. The lateness and each saving count from the plan that "
    "`engine solve --from` gives for the plant as it is now."
)


@dataclass(frozen=True)
class Advice:
    """Each remedy has been tried alone. The savings of two remedies need not add up."""

    late_products: int
    total_lateness: Decimal  # In the plant's time unit.
    remedies: list[Remedy]  # The largest saving first.
    warnings: list[str]
    settings: Settings
    form: Form


def advise(db: str | os.PathLike[str] | Scenario, *, now: object = None) -> Advice:
    """Returns the few changes that save most lateness for the least effort: overtime, and receipts to expedite."""
    with opened(db, now) as scenario:
        bench = scenario.bench
        progress.status("Reading the plan")
        bench.sketch(scenario.changes)
        is_as_stored = standings(bench.db.rows("scenario/sketched_products")) == scenario.stored
        proposals = _proposals(scenario)
        product_ids = bench.db.rows("answers/advise/products")
        before = scenario.stored if is_as_stored and not bench.has_relief else _tried(scenario, [])
        remedies = []
        for number, proposal in enumerate(proposals, 1):
            progress.status(f"Trying remedy {number} of {len(proposals)}")
            job_keys = set(proposal.gain.job_keys.tolist())
            helped = {row["product_id"] for row in product_ids if row["job_key"] in job_keys}
            remedies.append(_confirmed(scenario, proposal, helped, before))
        return Advice(
            late_products=sum(each.lateness > 0 for each in before.values()),
            total_lateness=total_lateness(before),
            remedies=sorted(filter(None, remedies), key=lambda each: -each.lateness_saved),
            warnings=[] if before == scenario.stored else [_OTHER_INPUTS],
            settings=bench.clock.settings,
            form=bench.stored.form,
        )


def _proposals(scenario: Scenario) -> list[Proposal]:
    """Returns the remedies that save lateness in memory. The scenario's changes must have just been sketched."""
    parts = scenario.bench.parts(scenario.changes)
    part = parts.whole()
    if not part.shop.lateness(part.present):
        return []
    testbed = Testbed(part, parts.floor)
    progress.status("Trying overtime")
    proposals = overtime.proposals(scenario, testbed, _MOST_OVERTIME)
    progress.status("Trying earlier receipts")
    return proposals + receipts.proposals(scenario, testbed, _MOST_RECEIPTS)


def _tried(scenario: Scenario, more: list[Change]) -> Standings:
    """Replans with the scenario's changes and `more`, and returns how each product stands."""
    scenario.bench.trial([*scenario.changes, *more])
    return solved_standings(scenario.bench.db.rows)


def _confirmed(scenario: Scenario, proposal: Proposal, helped: set[str], before: Standings) -> Remedy | None:
    """Replans with the proposal, and returns its remedy, or None if the replan saves nothing.

    `helped` has the products that gained in memory. A replan may also gain by chance. So the saving that is claimed is
    at most the larger of two figures: what the try in memory saved, and the whole lateness of the helped products that
    are on time in the replan.
    """
    after = _tried(scenario, proposal.changes)
    by_product = {name: before[name].total_lateness - after[name].total_lateness for name in helped & after.keys()}
    products = sorted((name for name in by_product if by_product[name] > 0), key=lambda name: (-by_product[name], name))
    on_time = [name for name in products if not after[name].lateness]
    credited = max(scenario.bench.clock.span(proposal.gain.ticks), sum(by_product[name] for name in on_time))
    saved = min(total_lateness(before) - total_lateness(after), credited)
    if saved <= 0 or not products:
        return None
    return proposal.remedy(
        lateness_saved=saved,
        products=products,
        on_time=on_time,
        sql="; ".join(change.sql for change in proposal.changes),
    )
