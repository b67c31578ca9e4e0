"""Finds the tethers that no schedule keeps, and makes a Refusal that names them."""

from dataclasses import replace

import numpy as np

from engine.base.clock import FAR, NEVER
from engine.base.refusal import BrokenTether, Kind, Refusal
from engine.kernels.arrays import Flags, Ints, filled
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.placing.in_convoys import first_hopeless
from engine.shop.rules.blocks import needs_block
from engine.shop.schedule import Schedule, Sequence

_NO_ELEMENT = -1


def refuse_hopeless_tethers(shop: Shop) -> None:
    """Raises Refusal for a tether that frozen jobs break, or that is not kept even with no other work in the shop."""
    if not shop.tethers.are_any:
        return
    if shop.is_frozen.any():
        _refuse_frozen_tethers(shop)
    alone = _each_convoy_alone(shop)
    if not alone.tethers.are_any:
        return
    first_at, last_at = shop.floor.horizon
    placer = Placer.forward(alone, first_at if first_at > -FAR else 0)
    placer.clear(Sequence.free(shop.size))
    job = first_hopeless(placer.tables, placer.state, placer.movable, last_at)
    if job >= 0:
        raise _refusal_at(alone, job, "hopeless tether")


def why_stranded(shop: Shop, schedule: Schedule) -> Refusal | None:
    """Returns the Refusal for a tether that the schedule breaks, or None if no tether is to blame.

    The broken tethers that begin at work under way come first, and the Refusal lists all of them at once.
    """
    max_lags = shop.tethers.max_lags
    stays = shop.tethers.stays
    is_over = schedule.start[max_lags.later] - schedule.finish[max_lags.job] > max_lags.most
    is_crowded = schedule.is_stranded[stays.later] & shop.is_frozen[stays.job]
    is_crowded &= ~np.isin(stays.later, max_lags.later[is_over])
    if refusal := _of_broken(shop, schedule, is_over, is_crowded):
        return refusal
    has_stays = np.isin(shop.convoy, shop.convoy[stays.job]) & ~needs_block(shop)[schedule.mode]
    stranded = np.flatnonzero(schedule.is_stranded & has_stays)
    if not len(stranded):
        return None
    is_in_convoy = shop.convoy[stays.job] == shop.convoy[stranded[0]]
    return _refusal_at(shop, int(stays.later[is_in_convoy][0]), "unkept tether")


def _refuse_frozen_tethers(shop: Shop) -> None:
    """Raises Refusal if a max_lag between frozen jobs is exceeded, or if a stay between frozen jobs has no room."""
    max_lags = shop.tethers.max_lags
    stays = shop.tethers.stays
    is_over = shop.is_frozen[max_lags.job] & shop.is_frozen[max_lags.later]
    is_over &= shop.fixed_at[max_lags.later] - shop.frozen_finish[max_lags.job] > max_lags.most
    is_crowded = np.zeros(len(stays.job), bool)
    if (shop.is_frozen[stays.job] & shop.is_frozen[stays.later]).any():
        placer = Placer.forward(shop)
        placer.clear(Sequence.free(shop.size))
        if placer.crowded_stay >= 0:
            is_crowded = stays.job == placer.tables.convoys.stays["holder"][placer.crowded_stay]
    if refusal := _of_broken(shop, shop.fixed, is_over, is_crowded):
        raise refusal


def _of_broken(shop: Shop, schedule: Schedule, is_over: Flags, is_crowded: Flags) -> Refusal | None:
    """Returns the Refusal for the marked tethers, or None if no tether is marked.

    `is_over` marks the max_lags that the schedule exceeds, and `is_crowded` marks the stays that have no room.
    """
    max_lags = shop.tethers.max_lags
    stays = shop.tethers.stays
    job = np.append(max_lags.job[is_over], stays.job[is_crowded])
    if not len(job):
        return None
    later = np.append(max_lags.later[is_over], stays.later[is_crowded])
    element = np.append(filled(int(is_over.sum()), _NO_ELEMENT), stays.element[is_crowded])
    wait = schedule.start[later] - schedule.finish[job]
    under_way = np.flatnonzero(shop.is_under_way[job])
    first = under_way[0] if len(under_way) else 0
    columns = (shop.key[job], shop.key[later], element, wait)
    broken = map(BrokenTether, *(column[under_way].tolist() for column in columns))
    named = _with_frozen_jobs(shop, int(job[first]), int(later[first]))
    return Refusal("unkept tether", named, element[first], broken=broken)


def _refusal_at(shop: Shop, later: int, kind: Kind) -> Refusal:
    """Returns a Refusal that names a tether that ends at `later`. A stay comes first, as it is the likelier cause."""
    max_lags = shop.tethers.max_lags
    stays = shop.tethers.stays
    job = np.append(stays.job[stays.later == later], max_lags.job[max_lags.later == later])[0]
    element = np.append(stays.element[stays.later == later], _NO_ELEMENT)[0]
    return Refusal(kind, _with_frozen_jobs(shop, int(job), later), element)


def _with_frozen_jobs(shop: Shop, job: int, later: int) -> Ints:
    """Returns the keys of the convoy's other frozen jobs, which a pin may hold, and then those of `job` and `later`."""
    frozen = np.flatnonzero(shop.is_frozen & (shop.convoy == shop.convoy[job]))
    return shop.key[[*np.setdiff1d(frozen, [job, later]), job, later]]


def _each_convoy_alone(shop: Shop) -> Shop:
    """Returns a variant of the shop with no frozen job, no release and no link between convoys.

    The variant has no tether that touches a frozen job or a convoy with a block. Only a search can tell whether such
    tethers can be kept.
    """
    may_need_block = np.logical_or.reduceat(needs_block(shop), shop.modes.own)
    is_left_out = shop.is_frozen | np.isin(shop.convoy, shop.convoy[may_need_block])
    max_lags = shop.tethers.max_lags
    stays = shop.tethers.stays
    tethers = shop.tethers.with_max_lags(~(is_left_out[max_lags.job] | is_left_out[max_lags.later]))
    holders_left_out = stays.job[is_left_out[stays.job] | is_left_out[stays.later]]
    tethers = tethers.with_stays(~np.isin(stays.job, holders_left_out))
    floor = replace(shop.floor, now=-NEVER, min_idle=filled(len(shop.floor)))
    loose = replace(
        shop,
        floor=floor,
        links=shop.movable_links,
        tethers=tethers,
        release=filled(shop.size, -NEVER),
        fixed_at=filled(shop.size, NEVER),
    )
    is_within_convoy = loose.convoy[loose.links.source] == loose.convoy[loose.links.target]
    return replace(loose, links=loose.links.only(is_within_convoy))
