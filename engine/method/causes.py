"""The main cause of each late delivery.

A plan that starts late shows no waiting, so the jobs are first moved as early as their order allows. Each job then
waits for one other, which gives each late delivery a chain of jobs back to now. The time along that chain is added up
by cause, and the largest sum is the main cause. Mere work counts only as far as it reaches beyond the due date.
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
    """On a tie, the last of these counts."""

    OWN_WORK = 0
    PAST_DUE = 1
    QUEUE = 2
    LEAD_TIME = 3
    RELEASE = 4
    PIN = 5


class _Share(NamedTuple):
    """Time on a chain. Shares sort by their size."""

    ticks: int
    kind: int
    element: int
    job: int


class _Chain(NamedTuple):
    explained: int  # The ticks of all its shares.
    main: _Share  # The largest sum of its shares with one cause and element.
    slowest: _Share  # The job that takes longest, with the closed time that it waits through.


def write_causes(parts: Parts, *, are_wanted: bool) -> None:
    """Makes the table late_causes, from the table placed. They can be wanted only of a plant given as orders."""
    db = parts.db
    if not (are_wanted and (late := [row["part"] for row in db.rows("causes/late_parts")])):
        db.create("causes/none/late_causes")
        return
    parts.apply("blamed", late, partial(_blamed, db.fetch("causes/lead_elements")["element_key"]), _COLUMNS)
    db.create("causes/late_causes", **{cause.name.lower(): cause.value for cause in Cause})
    db.drop("blamed")


def _blamed(lead_elements: Ints, part: Part) -> Columns:
    shop = part.shop
    present = part.present
    since = shop.floor.now if shop.floor.now > -NEVER else int(present.start.min())
    early = Placer.forward(shop, since).place(blocks_of(shop, present).ranked(present.start), NO_GAP)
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
    """What each job adds to a chain that it is on."""
    element = shop.modes.element[early.mode]
    cases = [shop.is_frozen, waits.queue >= 0, np.isin(element, lead_elements) & (early.finish > early.start)]
    cases.append(waits.before < 0)
    kinds = [Cause.PIN, Cause.QUEUE, Cause.LEAD_TIME, Cause.RELEASE]
    ticks = [
        early.start - since,
        early.start - early.start[waits.before],
        early.finish - early.start,
        waits.ready - since,
    ]
    columns = np.maximum(np.select(cases, ticks, 0), 0), np.select(cases, kinds, Cause.OWN_WORK)
    blamed = np.where(waits.queue >= 0, waits.queue, element)
    return list(map(_Share, *(each.tolist() for each in (*columns, blamed)), range(shop.size)))


def _own_times(shop: Shop, early: Schedule, waits: Waits) -> list[_Share]:
    ticks = early.finish - np.where(waits.queue >= 0, early.start, np.minimum(waits.ready, early.start))
    elements = shop.modes.element[early.mode].tolist()
    return [_Share(time, Cause.OWN_WORK, elements[job], job) for job, time in enumerate(ticks.tolist())]


def _chains(
    before: list[int], wanted: set[int], shares: list[_Share], own_times: list[_Share]
) -> Iterator[tuple[int, _Chain]]:
    """The chain of each wanted job. The chains form a tree, so one walk through that tree adds them all up."""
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
