"""Finds the main cause of each late delivery.

A plan that starts every job late shows no waiting, so the jobs are first moved as early as their order allows. Each job
then waits for one other job, which gives each late delivery a chain of jobs back to now. The time along the chain is
added up by cause, and the cause with the largest sum is the main cause. The work itself counts only as far as it
reaches beyond the due date.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from enum import IntEnum
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.method.parts import Parts
from engine.shop.model import Shop
from engine.shop.placer import NO_GAP, Placer
from engine.shop.reading import Part
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule
from engine.shop.waiting import Waits, waits_of

_COLUMNS = ("job_key", "due", "kind", "culprit_key", "element_key", "from_at", "to_at")


class Cause(IntEnum):
    """A cause of lateness. If two causes explain the same amount of time, the cause with the higher number counts."""

    OWN_WORK = 0
    PAST_DUE = 1
    QUEUE = 2
    LEAD_TIME = 3
    RELEASE = 4
    PIN = 5


class _Share(NamedTuple):
    """An amount of time on a chain, with the cause, the element and the job to blame. Shares sort by their ticks."""

    ticks: int
    kind: int
    element: int
    job: int


class _Chain(NamedTuple):
    explained: int  # The ticks of all the shares of the chain.
    main: _Share  # The largest sum of the chain's shares that have the same cause and element.
    slowest: _Share  # The job that takes longest, including the closed time that the job waits through.


def write_causes(parts: Parts, *, are_wanted: bool) -> None:
    """Makes the table late_causes from the table placed. The table is empty unless the causes `are_wanted`.

    Causes can be wanted only for a plant that is given as orders.
    """
    db = parts.db
    late = [row["part"] for row in db.rows("causes/late_parts")] if are_wanted else []
    if not late:
        db.create("causes/none/late_causes")
        return
    lead_elements = db.fetch("causes/lead_elements")["element_key"]
    parts.apply("blamed", late, partial(_blamed, lead_elements), _COLUMNS)
    db.create("causes/late_causes", **{cause.name.lower(): cause.value for cause in Cause})
    db.drop("blamed")


def _blamed(lead_elements: Ints, part: Part) -> Columns:
    """Returns a row with the main cause for each late delivery of the part.

    `lead_elements` are the elements that stand for a purchase, a lead time or a shipment.
    """
    shop = part.shop
    present = part.present
    since = shop.floor.now if shop.floor.now > -NEVER else int(present.start.min())
    placer = Placer.forward(shop, since)
    early = placer.place(blocks_of(shop, present).ranked(present.start), NO_GAP)
    waits = waits_of(shop, early, since)
    is_late = present.finish[shop.dues.job] > shop.dues.at
    deliveries = sorted(set(zip(shop.dues.job[is_late].tolist(), shop.dues.at[is_late].tolist(), strict=True)))
    shares = _shares(shop, early, waits, since, lead_elements)
    own_times = _own_times(shop, early, waits)
    chains = dict(_chains(waits.before.tolist(), {job for job, _ in deliveries}, shares, own_times))
    rows = []
    for job, due in deliveries:
        explained, main, slowest = chains[job]
        past_due = max(since - due, 0)
        own_work = max(int(early.finish[job]) - due - explained - past_due, 1)
        main = max(main, slowest._replace(ticks=past_due, kind=Cause.PAST_DUE), slowest._replace(ticks=own_work))
        times = waits.ready[main.job], early.finish[main.job]
        rows.append((shop.key[job], due, main.kind, shop.key[main.job], main.element, *times))
    return dict(zip(_COLUMNS, np.array(rows, np.int64).reshape(-1, len(_COLUMNS)).T, strict=True))


def _shares(shop: Shop, early: Schedule, waits: Waits, since: int, lead_elements: Ints) -> list[_Share]:
    """For each job, returns the share that the job adds to any chain that it is on."""
    element = shop.modes.element[early.mode]
    is_lead_time = np.isin(element, lead_elements) & (early.finish > early.start)
    # The three lists have an entry for each case. The first case that holds for a job counts.
    cases = [shop.is_frozen, waits.queue >= 0, is_lead_time, waits.before < 0]
    kinds = [Cause.PIN, Cause.QUEUE, Cause.LEAD_TIME, Cause.RELEASE]
    ticks = [
        early.start - since,
        early.start - early.start[waits.before],
        early.finish - early.start,
        waits.ready - since,
    ]
    job_ticks = np.maximum(np.select(cases, ticks, 0), 0)
    job_kind = np.select(cases, kinds, Cause.OWN_WORK)
    blamed = np.where(waits.queue >= 0, waits.queue, element)
    return list(map(_Share, job_ticks.tolist(), job_kind.tolist(), blamed.tolist(), range(shop.size)))


def _own_times(shop: Shop, early: Schedule, waits: Waits) -> list[_Share]:
    """For each job, returns the time from when it is ready until it finishes.

    For a job that waits in a queue, the time counts only from the job's start.
    """
    ticks = early.finish - np.where(waits.queue >= 0, early.start, np.minimum(waits.ready, early.start))
    elements = shop.modes.element[early.mode].tolist()
    return [_Share(time, Cause.OWN_WORK, elements[job], job) for job, time in enumerate(ticks.tolist())]


def _chains(
    before: list[int], wanted: set[int], shares: list[_Share], own_times: list[_Share]
) -> Iterator[tuple[int, _Chain]]:
    """Yields each wanted job with its chain. `before` has the job for which each job waits, or -1.

    The chains form a tree, so one walk through the tree adds them all up.
    """
    followers = defaultdict(list)
    for job, earlier in enumerate(before):
        followers[earlier].append(job)
    sums = Counter[tuple[int, int]]()
    nothing = _Share(-1, Cause.OWN_WORK, -1, -1)
    waiting: list[tuple[int, _Chain | None]] = [(job, _Chain(0, nothing, nothing)) for job in followers[-1]]
    while waiting:
        job, so_far = waiting.pop()
        share = shares[job]
        if so_far is None:  # The walk leaves this job.
            sums[share.kind, share.element] -= share.ticks
            continue
        sums[share.kind, share.element] += share.ticks
        main = max(so_far.main, share._replace(ticks=sums[share.kind, share.element]))
        chain = _Chain(so_far.explained + share.ticks, main, max(so_far.slowest, own_times[job]))
        if job in wanted:
            yield job, chain
        waiting.append((job, None))
        waiting.extend((follower, chain) for follower in followers.get(job, ()))
