"""The arrays of the shop kernels. Each has a row per thing, and these names for its columns. -1 means none."""

from typing import NamedTuple

from engine.kernels.jit import Ints, inline

# Shop.job. A frozen job begins at its release. It has no links: they have become releases and deadlines of others.
RELEASE, DEADLINE, FAMILY, IS_FROZEN, FIRST_OPTION, END_OPTION, FIRST_NEXT, END_NEXT, FIRST_PRIOR, END_PRIOR = range(10)
# Shop.option. The pool is the equipment that it needs a unit of.
ELEMENT, WORK, POOL = range(3)
# Shop.next and Shop.prior
JOB, LAG = range(2)
# Shop.element. A continuous element's min_idle is NEVER. It has a block number for each unit.
MIN_IDLE, FIRST_SPAN, END_SPAN, FIRST_SETUP, END_SETUP, FIRST_BLOCK, HAS_FROZEN = range(7)
# Shop.pool. Its part of the dispatcher's queue starts at FIRST_WAITING.
FIRST_UNIT, END_UNIT, FIRST_WAITING, HAS_SETUPS = range(4)
# Shop.span: open time, and the working time that has passed when it opens.
OPEN, CLOSE, WORKED = range(3)
# Shop.setup, sorted by PAIR within each element: from_family * families + to_family.
PAIR, SETUP_WORK = range(2)

# Plan.at. BEFORE and AFTER are the neighbours on the unit. IS_ADRIFT marks a continuous run that misses its frozen job.
BEGIN, END, OPTION, UNIT, BEFORE, AFTER, IS_ADRIFT = range(7)
# Plan.unit. Searches start from CURSOR. Only the dispatcher sets FREE_AT.
HEAD, CURSOR, FREE_AT = range(3)
# Plan.wish. The least rank goes first. The jobs that wish for one unit of one element are placed as a block.
RANK, WISHED_OPTION, WISHED_UNIT = range(3)
# Plan.task. The first job of a block leads it, and any other job leads itself.
IS_PENDING, WAITING, LEADER, NEXT_MEMBER, READY, SORT_KEY = range(6)
# Plan.block
FIRST_MEMBER, LAST_MEMBER = range(2)


class Hours(NamedTuple):
    """The part of a shop that its calendars need."""

    element: Ints
    span: Ints


class Shop(NamedTuple):
    job: Ints
    option: Ints
    next: Ints
    prior: Ints
    element: Ints
    pool: Ints
    span: Ints
    setup: Ints
    families: int
    now: int  # In real time, or -NEVER.
    mirrored: bool
    has_setups: bool
    has_pauses: bool  # Some element has a min_idle above zero and short of NEVER.


class Plan(NamedTuple):
    at: Ints
    unit: Ints
    wish: Ints
    task: Ints
    block: Ints
    run: Ints  # The jobs that are being placed back to back.
    sorter: Ints  # A heap for a block's members.


@inline
def element_of(shop: Shop, at: Ints, job: int) -> int:
    return shop.option[at[job, OPTION], ELEMENT]


@inline
def work_of(shop: Shop, at: Ints, job: int) -> int:
    return shop.option[at[job, OPTION], WORK]
