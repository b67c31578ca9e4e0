"""Keeps the safety stock. Only the schedule shows when stock is really used, so lots move earlier after planning."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from engine.backends.base import Backend, Columns
from engine.base.clock import NEVER
from engine.method.parts import Parts
from engine.search.repair import far_enough_back
from engine.search.replan.policy import Policy
from engine.shop.placer import Placer
from engine.shop.reading import Part
from engine.shop.rows import rows_of

FIELD = "refills"  # The name of a field of `ShopRows`, and of the table from which that field is read.
_MOST_ROUNDS = 6  # A lot that moves takes its own components sooner, so each level of safety stock needs a round.
_DAYS_FOR_A_RECEIPT = 7  # A safety stock waits this many days for a receipt, unless receipt_wait is set.


def keep_safety_stock(parts: Parts, policy: Policy, *, spares_changeovers: bool = False) -> None:
    """Moves each lot that comes too late for its safety stock into the gaps of the plan. No job finishes later.

    With `spares_changeovers`, the jobs of machines that have changeovers stay where they are.
    """
    db = parts.db
    for _ in range(_MOST_ROUNDS):
        _list_lots(db, only_late=True)
        chosen = [row["part"] for row in db.rows("parts/refilled")]
        if not parts.replan(chosen, partial(_moved_up, policy, spares_changeovers)):
            break
    db.drop(FIELD)


@contextmanager
def every_lot_listed(db: Backend) -> Iterator[None]:
    """Within the block, a part knows when each lot is wanted for its safety stock, whether or not the lot is late."""
    _list_lots(db, only_late=False)
    yield
    db.drop(FIELD)


def _list_lots(db: Backend, *, only_late: bool) -> None:
    """Makes the table refills, which says when the safety stock wants each lot."""
    given = db.clock.settings.receipt_wait
    wait = _DAYS_FOR_A_RECEIPT * db.clock.day if given is None else db.clock.span_ticks(given)
    db.create("lots/refills", wait=wait, only_late=int(only_late))


def _moved_up(policy: Policy, spares_changeovers: bool, part: Part) -> Columns | None:
    """Moves the wanted lots earlier, with the jobs that feed them, but no further than the safety stock needs.

    Returns the part's new rows of `placed`, or None if the part keeps its present plan.
    """
    shop = part.shop
    present = part.present
    is_wanted = part.wanted_at < NEVER
    may_move = shop.links.most_ahead(is_wanted.astype(np.int64)) > 0
    if spares_changeovers:
        resource = shop.floor.resource[shop.modes.element]
        changes_over = np.isin(resource, shop.floor.resource[shop.floor.has_changeovers])
        may_move &= ~np.logical_or.reduceat(changes_over, shop.modes.own)
    if part.previous:
        if not policy.has_relief and part.previous.is_followed_by(shop, present):
            return None
        may_move &= ~part.previous.in_freeze(shop, present, policy.freeze_until)
    wanted_start = np.minimum(present.start, part.wanted_at - (present.finish - present.start))
    since = far_enough_back(shop, present._replace(start=wanted_start))
    early = Placer.forward(shop, since).justify(present, may_move)
    if not (early.finish < present.finish)[is_wanted].any():
        return None
    until = np.clip(part.wanted_at, early.finish, present.finish)
    backward = Placer.backward(shop, shop.attained(early), until)
    late = backward.justify(early, may_move)
    return rows_of(backward, shop.attained(late))
