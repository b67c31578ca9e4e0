"""Makes the choices in their order, and decides when the choices of a previous plan are looked at again."""

from engine.backends.duck import Duck
from engine.base import progress
from engine.choices import shipments, ways
from engine.choices.rehearsal import Rehearsal
from engine.replan import PreviousPlan
from loaders import Plant


def are_offered(db: Duck, plant: Plant) -> bool:
    """Whether the plant offers any choice. The table recipes must exist."""
    return plant.offers_parts or (plant.offers_ways and bool(db.con.execute("from recipes limit 1").fetchall()))


def choose(db: Duck, plant: Plant, previous: PreviousPlan | None) -> None:
    """Fills the tables chosen_lots and chosen_parts.

    The choices of a previous plan stay, unless an order is late and there is news: see `Rehearsed.lines_with_news`.
    """
    progress.status("Weighing the choices")
    if previous:
        db.append("chosen_lots", "choices/previous_lots", old_unit=previous.unit)
        db.append("chosen_parts", "choices/previous_parts", old_unit=previous.unit)
    with Rehearsal(db, plant, previous) as rehearsal:
        outcome = rehearsal.outcome()
        if outcome is None and previous:  # A choice of the previous plan may be impossible now.
            db.con.execute("truncate chosen_lots; truncate chosen_parts")
            outcome = rehearsal.outcome()
        if outcome is None or not outcome.is_late or not outcome.has_news:
            return
        if plant.offers_ways:
            outcome = ways.choose(rehearsal, outcome)
        if plant.offers_parts and outcome.is_late:
            shipments.choose(rehearsal, outcome)
