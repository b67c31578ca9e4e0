"""The changes that the general search tries. Between moves, each job's rank is its begin and its wish is its place."""

from engine.kernels.jit import NEVER, Ints, helper, inline
from engine.kernels.shop.layout import (
    AFTER,
    BEFORE,
    BEGIN,
    ELEMENT,
    END,
    END_NEXT,
    END_OPTION,
    END_PRIOR,
    END_UNIT,
    FIRST_NEXT,
    FIRST_OPTION,
    FIRST_PRIOR,
    FIRST_UNIT,
    IS_FROZEN,
    IS_PENDING,
    JOB,
    LAG,
    MIN_IDLE,
    POOL,
    RANK,
    RELEASE,
    WISHED_OPTION,
    WISHED_UNIT,
    Plan,
    Shop,
    element_of,
)

_WHOLE = 100  # With this many jobs, half of the moves place all later jobs again; with more, fewer do.


@helper
def draw(random: Ints, below: int) -> int:
    """Lehmer's generator, which gives the same numbers interpreted and compiled."""
    random[0] = random[0] * 48_271 % 2_147_483_647
    return random[0] % below


@helper
def mutate(shop: Shop, plan: Plan, random: Ints, jobs: Ints, lifted: Ints, kept_unit: Ints, blamed: int) -> int:
    """Changes some wishes, lists the jobs to place again in `lifted`, and returns their count."""
    at, wish = plan.at, plan.wish
    is_entangled = len(plan.block) > 0  # A block or a pause rule ties each job to far-off ones.
    is_local = not is_entangled and draw(random, len(jobs) + _WHOLE) < len(jobs)
    since = NEVER
    for _ in range(1 + draw(random, 2) * draw(random, 3)):
        job = jobs[draw(random, len(jobs))]
        if blamed >= 0 and not shop.job[blamed, IS_FROZEN] and draw(random, 3) == 0:
            job = _on_critical_path(shop, at, random, blamed)
        other = _neighbour(shop, at, random, job)
        kind = draw(random, 8)
        if other < 0 or kind < 2 and _has_choice(shop, job):
            _rechoose(shop, plan, random, job)
        elif kind < (4 if is_entangled else 7):
            wish[job, RANK] = wish[other, RANK] + (1 if wish[other, RANK] > wish[job, RANK] else -1)
        else:
            since = min(since, _shift_route(shop, plan, job, other))
        since = min(since, wish[job, RANK], at[job, BEGIN])
        plan.task[job, IS_PENDING] = 1
        while is_local and other >= 0 and other != job:  # The jobs in between make way.
            plan.task[other, IS_PENDING] = 1 - shop.job[other, IS_FROZEN]
            other = at[other, AFTER if at[other, BEGIN] < at[job, BEGIN] else BEFORE]
    if not is_local:
        since = min(since, _hasten_priors(shop, plan, jobs))
    count, frees_choice = 0, draw(random, 4) == 0
    for job in jobs:
        is_lifted = plan.task[job, IS_PENDING] != 0 or is_entangled or (not is_local and at[job, BEGIN] >= since)
        if is_lifted:
            if frees_choice and not plan.task[job, IS_PENDING] & 1 and kept_unit[job] < 0:
                wish[job, WISHED_OPTION] = -1
            lifted[count] = job
            count += 1
            for row in range(shop.job[job, FIRST_NEXT], shop.job[job, END_NEXT]):
                plan.task[shop.next[row, JOB], IS_PENDING] |= 2
    return count


@inline
def _has_choice(shop: Shop, job: int) -> bool:
    option = shop.job[job, FIRST_OPTION]
    return shop.job[job, END_OPTION] - option > 1 or shop.element[shop.option[option, ELEMENT], MIN_IDLE] > 0


@helper
def _on_critical_path(shop: Shop, at: Ints, random: Ints, job: int) -> int:
    """A random one of the jobs that hold this job back, one through the other."""
    chosen, seen = job, 1
    while True:
        holder = at[job, BEFORE]
        until = at[holder, END] if holder >= 0 else -NEVER
        for row in range(shop.job[job, FIRST_PRIOR], shop.job[job, END_PRIOR]):
            prior = shop.prior[row, JOB]
            if at[prior, END] + shop.prior[row, LAG] >= until:
                holder, until = prior, at[prior, END] + shop.prior[row, LAG]
        if holder < 0 or until <= shop.job[job, RELEASE] or shop.job[holder, IS_FROZEN]:
            return chosen
        job, seen = holder, seen + 1
        chosen = job if draw(random, seen) == 0 else chosen


@helper
def _neighbour(shop: Shop, at: Ints, random: Ints, job: int) -> int:
    """A job a few places away on the same unit, mostly an earlier one. With none there, -1."""
    side, other = BEFORE if draw(random, 3) else AFTER, job
    if at[job, side] < 0:
        side = BEFORE + AFTER - side
    for _ in range(1 + draw(random, 1 << draw(random, 6))):
        other = at[other, side] if at[other, side] >= 0 else other
    return other if other != job else -1


@helper
def _rechoose(shop: Shop, plan: Plan, random: Ints, job: int) -> None:
    """Another option or unit, in or out of a block where the element allows both, and a somewhat different turn."""
    first = shop.job[job, FIRST_OPTION]
    option = first + draw(random, shop.job[job, END_OPTION] - first)
    pool, min_idle = shop.option[option, POOL], shop.element[shop.option[option, ELEMENT], MIN_IDLE]
    unit = -1
    if pool >= 0 and (min_idle == NEVER or (min_idle > 0 and draw(random, 2) == 0)):
        unit = shop.pool[pool, FIRST_UNIT] + draw(random, shop.pool[pool, END_UNIT] - shop.pool[pool, FIRST_UNIT])
    plan.wish[job, WISHED_OPTION], plan.wish[job, WISHED_UNIT] = option, unit
    if draw(random, 2) == 0:
        plan.wish[job, RANK] += (draw(random, 9) - 5) * (plan.at[job, END] - plan.at[job, BEGIN]) // 2


@helper
def _shift_route(shop: Shop, plan: Plan, job: int, other: int) -> int:
    """Moves a job's whole route past another's: step for step where they share elements, else by the same time."""
    at, wish = plan.at, plan.wish
    shift = at[other, BEGIN] - at[job, BEGIN]
    nudge, least = 1 if shift > 0 else -1, NEVER
    for way in range(2):
        links, column = (shop.next, FIRST_NEXT) if way else (shop.prior, FIRST_PRIOR)
        mine, theirs = job, other
        while True:
            is_paired = theirs >= 0 and element_of(shop, at, theirs) == element_of(shop, at, mine)
            wish[mine, RANK] = (at[theirs, BEGIN] if is_paired else at[mine, BEGIN] + shift) + nudge
            least = min(least, wish[mine, RANK], at[mine, BEGIN])
            plan.task[mine, IS_PENDING] = 1
            if shop.job[mine, column] == shop.job[mine, column + 1]:
                break
            mine = links[shop.job[mine, column], JOB]
            has_more = theirs >= 0 and shop.job[theirs, column] < shop.job[theirs, column + 1]
            theirs = links[shop.job[theirs, column], JOB] if has_more else -1
    return least


@helper
def _hasten_priors(shop: Shop, plan: Plan, jobs: Ints) -> int:
    """Lets a job that was moved forward take its predecessors along. Returns the least rank that this gives."""
    wish, least = plan.wish, NEVER
    for place in range(len(jobs) - 1, -1, -1):
        job = jobs[place]
        if wish[job, RANK] < plan.at[job, BEGIN]:
            least = min(least, wish[job, RANK])
            for row in range(shop.job[job, FIRST_PRIOR], shop.job[job, END_PRIOR]):
                prior = shop.prior[row, JOB]
                wish[prior, RANK] = min(wish[prior, RANK], wish[job, RANK])
    return least
