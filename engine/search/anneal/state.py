"""What one thread's search keeps beside its placer, and what it is told for a spell of work."""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Floats, Ints
from engine.kernels.records import Record, Records
from engine.search.anneal.lineup import Lineup
from engine.search.goal.terms import Goal, TermTally
from engine.shop.retiming.state import Retiming
from engine.shop.tables import Slot

# The tiers of figures. The first tier that a move changes decides, and only the warm tier may grow.
STRICT, WARM, MINOR = range(3)


class Counts(Record):
    effort: int  # The work done so far, in jobs timed.
    listing: int  # How often the critical jobs have been listed.
    critical: int  # How many critical jobs are listed now.
    old_amounts: int  # How many rows of `SearchState.old_amounts` the present move has filled.


class Move(Record):
    """A kind of move with a reach, and its results in the present round."""

    kind: int
    reach: int  # The most jobs that the moved job passes.
    is_thrifty: int  # The move is made only if it adds no changeover time.
    effort: int
    tries: int
    gain: int  # The sum of its gains in the warm tier, in thousandths of a typical term.


class Menu(NamedTuple):
    """The moves that one thread may try. The next move is drawn from `lots`."""

    moves: Records[Move]
    lots: Ints  # Row numbers of `moves`. A move that should be tried more often appears more often.


class OldAmount(Record):
    """The amount that a term had before the present move, so that the move can be undone."""

    term: int
    amount: int


class SearchState(NamedTuple):
    goal: Goal
    tally: TermTally
    retiming: Retiming
    random: Ints
    menu: Menu
    members: Ints  # Room for the jobs of one order.
    lineup: Lineup
    tiers: Ints  # The tier of each figure: STRICT, WARM or MINOR.
    prices: Floats  # What each figure counts within its tier.
    change: Floats  # What the move adds to each tier.
    old_amounts: Records[OldAmount]  # For the terms whose amounts the move has changed.
    logged_in: Ints  # For each term, the last change that logged its amount.
    critical: Ints  # The jobs that hold back a job with a cost.
    listed_in: Ints  # For each job, the last listing of the critical jobs that included the job.
    counts: Records[Counts]  # One row.
    best_slots: Records[Slot]
    best_figures: Floats


class Spell(NamedTuple):
    """The instructions for one call of an annealing kernel."""

    aimed_figure: int
    weight: float  # The mean weight of the aimed figure's terms.
    unit: float  # A typical term of the aimed figure, such as the mean duration.
    hopeless: float  # A move that has lost this much more than it may is given up.
    patience: int  # A move that has not gained once this many jobs are timed is given up.
    effort: int = 0  # The spell ends after timing about this many jobs.
    heat: float = 0.0  # A loss of up to this much in the warm tier is accepted, at random.
    enough: float = 0.0  # The spell also ends once the aimed figure of the best schedule is at most this.
    most_unsettled: float = float(NEVER)  # No move raises the figure UNSETTLED above this.
    counts_changeovers: bool = False  # The aimed figure is the changeover time.
