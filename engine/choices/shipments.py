"""Chooses which late lines ship in parts, and how large the parts are.

A line is first cut wherever it goes on to another supply, such as from stock to a new lot. Cuts that make no part ship
sooner are dropped. Then, for a line that waits for a new lot, a binary search finds the largest first part that can be
on time. All the lines are tried in the same rehearsals. Lateness counts by the pieces, as each part has its share of
the line's late_weight.
"""

from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, groupby, pairwise

from engine.choices.parameters import TRIALS
from engine.choices.rehearsal import OrderLine, Rehearsal, Rehearsed

Cuts = dict[OrderLine, list[Decimal]]  # For each line, the total that has shipped after each part but the last.
_STEPS = 100  # A line of a fractional quantity is cut at hundredths.


@dataclass
class _Offer:
    """A late line that may ship in parts."""

    least: Decimal  # The smallest part that may ship.
    quantity: Decimal
    supply_ends: list[Decimal]  # The quantities at which the line goes on to another supply.
    has_new_lot: bool

    @property
    def step(self) -> Decimal:
        """The search for a first part tries multiples of this quantity: one piece, or a hundredth of the line."""
        return Decimal(1) if self.quantity % 1 == 0 and self.quantity > 1 else self.quantity / _STEPS

    def allowed(self, cuts: list[Decimal]) -> list[Decimal]:
        """Returns the cuts that leave no part too small, except the last part. `cuts` must be in rising order."""
        kept = [Decimal(0)]
        for cut in cuts:
            if kept[-1] < cut < self.quantity and cut - kept[-1] >= self.least:
                kept.append(cut)
        return kept[1 : TRIALS.most_parts]


def choose(rehearsal: Rehearsal, before: Rehearsed) -> None:
    """Changes chosen_parts where that saves lateness."""
    offers = _offers(before)
    trials = _Trials(rehearsal, before)
    by_supply = {line: offer.allowed(offer.supply_ends) for line, offer in offers.items()}
    if any(by_supply.values()) and (outcome := trials.outcome(by_supply)):
        trials.keep_if_better({line: _useful_cuts(line, outcome) for line in by_supply})
    with_lots = {line: offer for line, offer in offers.items() if offer.has_new_lot}
    if most_on_time := _most_on_time(trials, with_lots):
        cuts = {line: offers[line].allowed([most, *trials.cuts.get(line, [])]) for line, most in most_on_time.items()}
        trials.keep_if_better(cuts)
    trials.write_best()


def _offers(before: Rehearsed) -> dict[OrderLine, _Offer]:
    """Returns an offer for each line that may ship in parts, is late, and has news."""
    offers = {}
    for line, group in groupby(before.takes, lambda row: OrderLine(row["order_id"], row["due_at"], row["item_id"])):
        takes = list(group)
        if line in before.lines_with_news and before.shipments[line][-1].lateness:
            ends = list(accumulate(take["quantity"] for take in takes))
            quantity = sum((each.quantity for each in before.shipments[line]), Decimal(0))
            has_new_lot = any(take["is_from_new_lot"] for take in takes)
            offers[line] = _Offer(takes[0]["min_shipment"], quantity, ends, has_new_lot)
    return offers


def _useful_cuts(line: OrderLine, outcome: Rehearsed) -> list[Decimal]:
    """Returns the cuts of the line that end a part which ships sooner than all the parts that follow."""
    parts = outcome.shipments[line]
    ends = accumulate(part.quantity for part in parts)
    return [
        end
        for number, (end, part) in enumerate(zip(ends, parts[:-1], strict=False), 1)
        if part.lateness < min(later.lateness for later in parts[number:])
    ]


def _most_on_time(trials: "_Trials", offers: dict[OrderLine, _Offer]) -> dict[OrderLine, Decimal]:
    """Returns the largest quantity that was found to be on time, for each line where that is more than so far.

    The smallest first part is tried first. If that part is on time, a binary search follows.
    """
    now = trials.now
    on_time = {line: _on_time(line, trials.best) for line in offers if now is None or line.due_at > now}
    too_much = {line: offers[line].quantity for line in on_time}
    found = {}
    tried = {line: max(offers[line].least, most + offers[line].step) for line, most in on_time.items()}
    for _ in range(TRIALS.of_splits(trials.best.jobs)):
        tried = {line: first for line, first in tried.items() if on_time[line] < first < too_much[line]}
        if not tried or not (outcome := trials.outcome({line: [first] for line, first in tried.items()})):
            break
        for line, first in list(tried.items()):
            if not outcome.shipments[line][0].lateness:
                found[line] = first
                on_time[line] = first
            else:
                too_much[line] = first
            if line in found:
                step = offers[line].step
                middle = (on_time[line] + too_much[line]) / 2
                tried[line] = middle // step * step
            else:  # Even the smallest part is late, so the next round leaves this line out.
                tried[line] = too_much[line]
    return found


def _on_time(line: OrderLine, outcome: Rehearsed) -> Decimal:
    """Returns the quantity of the line that ships on time in this outcome."""
    return sum((part.quantity for part in outcome.shipments[line] if not part.lateness), Decimal(0))


class _Trials:
    """Rehearses cuts, and keeps the best cuts so far in `cuts` and their outcome in `best`.

    At first, the best cuts are those of the previous plan.
    """

    def __init__(self, rehearsal: Rehearsal, before: Rehearsed) -> None:
        self._rehearsal = rehearsal
        self._before = before
        self._kept = rehearsal.read("chosen_parts")
        self.now = rehearsal.db.clock.now
        self.best = before
        self.cuts: Cuts = {
            line: list(accumulate(part.quantity for part in parts[:-1]))
            for line, parts in before.shipments.items()
            if len(parts) > 1
        }
        self._cuts_before = dict(self.cuts)
        self._outcomes: dict[str, Rehearsed | None] = {}

    def outcome(self, changed: Cuts) -> Rehearsed | None:
        """Returns the outcome of the best cuts so far with these changes, or None if they allow no plan.

        No set of cuts is rehearsed twice.
        """
        cuts = {line: own for line, own in (self.cuts | changed).items() if own}
        key = repr(sorted(cuts.items()))
        if key not in self._outcomes:
            self._rehearsal.write("chosen_parts", [(*row, None) for line in cuts for row in self._parts(line, cuts)])
            self._outcomes[key] = self._rehearsal.outcome()
        return self._outcomes[key]

    def keep_if_better(self, changed: Cuts) -> None:
        """Adds the changed cuts to the best cuts, if that saves lateness.

        A line keeps its new cuts only if they all prove useful, and if its first part ships sooner than the line did.
        """
        changed = {line: cuts for line, cuts in changed.items() if cuts and cuts != self.cuts.get(line)}
        while changed and (outcome := self.outcome(changed)):
            useful = {line: cuts for line, cuts in changed.items() if self._is_useful(line, cuts, outcome)}
            if useful == changed:
                if outcome.lateness < self.best.lateness:
                    self.cuts = self.cuts | changed
                    self.best = outcome
                return
            changed = useful

    def write_best(self) -> None:
        """Writes the best cuts to chosen_parts. Each new part is written with the lateness that the part saves."""
        rows = [row for row in self._kept if not self._has_new_cuts(OrderLine(*row[: len(OrderLine._fields)]))]
        for line in filter(self._has_new_cuts, self.cuts):
            whole = self._before.shipments[line][-1].lateness
            for row, part in zip(self._parts(line, self.cuts), self.best.shipments[line], strict=True):
                rows.append((*row, max(whole - part.lateness, 0)))
        self._rehearsal.write("chosen_parts", rows)

    def _has_new_cuts(self, line: OrderLine) -> bool:
        return self.cuts.get(line) != self._cuts_before.get(line)

    def _is_useful(self, line: OrderLine, cuts: list[Decimal], outcome: Rehearsed) -> bool:
        is_sooner = outcome.shipments[line][0].lateness < self._before.shipments[line][-1].lateness
        return is_sooner and _useful_cuts(line, outcome) == cuts

    def _parts(self, line: OrderLine, cuts: Cuts) -> list[tuple[object, ...]]:
        """Returns the line's rows of chosen_parts, without the last column, which has the lateness saved."""
        quantity = sum(part.quantity for part in self._before.shipments[line])
        ends = pairwise([0, *cuts[line], quantity])
        return [(*line, number, f"{end - start:f}") for number, (start, end) in enumerate(ends, 1)]
