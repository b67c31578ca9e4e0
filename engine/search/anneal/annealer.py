"""The Python side of one thread's search."""

import numpy as np

from engine.kernels.arrays import Ints, filled
from engine.kernels.records import records
from engine.search.anneal.kernel import anneal_in_place
from engine.search.anneal.lineup import Lineup
from engine.search.anneal.pricing import Pricing
from engine.search.anneal.replacing import Replacing, anneal_by_placing
from engine.search.anneal.state import MINOR, Counts, Menu, OldAmount, SearchState, Spell
from engine.search.goal.terms import Cost, TermTally
from engine.shop.placer import Placer
from engine.shop.retiming.state import MOST_MOVED, new_retiming
from engine.shop.schedule import Schedule
from engine.shop.tables import Slot


class Annealer:
    """One thread's search. With `is_by_placing`, all jobs are placed again for each move."""

    def __init__(
        self, placer: Placer, start: Schedule, pricing: Pricing, menu: Menu, random: Ints, is_by_placing: bool
    ) -> None:
        placer = placer.twin()
        self._placer = placer
        placer.load(start)
        size = placer.shop.size
        goal = pricing.goal
        self._search = SearchState(
            goal=goal,
            tally=TermTally.of(goal),
            retiming=new_retiming(placer),
            random=random,
            menu=menu,
            members=filled(MOST_MOVED // 2),
            lineup=Lineup.empty(),
            tiers=pricing.tiers,
            prices=pricing.prices,
            change=np.zeros(MINOR + 1),
            old_amounts=records(OldAmount, len(goal.terms)),
            logged_in=filled(len(goal.terms)),
            critical=filled(size),
            listed_in=filled(size),
            counts=records(Counts, 1),
            best_slots=placer.state.slots.copy(),
            best_figures=np.full(goal.figure_count, np.inf),
        )
        self._effort_granted = 0
        self._room: Replacing | None = None
        if is_by_placing:
            self._room = Replacing(placer.movable, records(Slot, size), filled(size), np.zeros(goal.figure_count))
        self._not_taken_up = np.argsort(placer.state.slots["begin"], kind="stable")

    def advance(self, spell: Spell) -> None:
        """Tries moves for one spell, from the schedule at which the last spell ended."""
        placer = self._placer
        if placer.tables.has_tethers:  # One move may take the effort of many spells, and the next spells pay for that.
            self._effort_granted += spell.effort
            spell = spell._replace(effort=self._effort_granted - int(self._search.counts["effort"][0]))
            if spell.effort <= 0:
                return
        if self._room:
            anneal_by_placing(placer.tables, placer.state, self._search, spell, self._room)
        else:
            anneal_in_place(placer.tables, placer.state, self._search, spell, self._not_taken_up)
            self._not_taken_up = filled(0)

    @property
    def critical_jobs(self) -> int:
        return int(self._search.counts["critical"][0])

    @property
    def cost(self) -> Cost:
        """The cost of the best schedule so far."""
        return Cost.of(self._search.best_figures)

    def best(self) -> Schedule:
        return self._placer.schedule(self._search.best_slots)
