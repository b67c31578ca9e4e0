"""A convoy is the jobs that tethers tie together, with all the jobs between them. The placer moves a convoy as a whole.

A job with no tether is a convoy of its own. Convoys are numbered so that no link leads to a convoy of lower number.
"""

import numpy as np

from engine.kernels.arrays import Ints, Numbering, filled, most_by, offsets, openings, ranks_by
from engine.kernels.records import Records, records
from engine.shop.crowding import Crowding, crowding_of
from engine.shop.model import Shop
from engine.shop.network import Network
from engine.shop.tables import ConvoyRow, ConvoyTables, MaxLagRow, RefillRow, StayRow

# A frozen job cannot be moved to suit the rest of its convoy, so that convoy gets its places before others do.
_AFTER_A_FROZEN_JOB = 1
_IN_A_TAKEN_RESOURCE = 2


def tabulate_convoys(shop: Shop, held: Numbering, *, mirrored: bool) -> ConvoyTables:
    """Returns the kernels' tables of the convoys and their tethers. `held` numbers the profiles by their resources."""
    if not shop.tethers.are_any:
        none = filled(0)
        return ConvoyTables(
            none, none, records(ConvoyRow, 0), records(MaxLagRow, 0), records(StayRow, 0), records(RefillRow, 0)
        )
    convoy = shop.convoy.max() - shop.convoy if mirrored else shop.convoy
    count = int(convoy.max()) + 1
    links = shop.links.turned if mirrored else shop.links
    max_lags = _max_lags(shop, convoy, links, mirrored)
    stays = _stays(shop, convoy, held)
    crowding = crowding_of(shop)
    refills = _refills(crowding, convoy, mirrored)
    first_refill = offsets(np.bincount(convoy[refills["before"]], minlength=count))
    first_member = offsets(np.bincount(convoy))
    first_max_lag = offsets(np.bincount(convoy[max_lags["before"]], minlength=count))
    first_stay = offsets(np.bincount(convoy[stays["holder"]], minlength=count))
    rows = records(
        ConvoyRow,
        count,
        first_member=first_member[:-1],
        end_member=first_member[1:],
        first_max_lag=first_max_lag[:-1],
        end_max_lag=first_max_lag[1:],
        first_stay=first_stay[:-1],
        end_stay=first_stay[1:],
        first_refill=first_refill[:-1],
        end_refill=first_refill[1:],
        has_tethers=np.bincount(convoy, shop.is_tethered) > 0,
        is_crowded=np.bincount(convoy, crowding.is_crowded) > 0,
        urgency=_urgency(shop, convoy, max_lags, stays, mirrored),
    )
    members = np.lexsort((-crowding.turn if mirrored else crowding.turn, convoy))
    return ConvoyTables(convoy, members, rows, max_lags, stays, refills)


def _refills(crowding: Crowding, convoy: Ints, mirrored: bool) -> Records[RefillRow]:
    """Returns the rows of the refills in the kernel's time, sorted by convoy."""
    before, after = (crowding.refiller, crowding.emptier) if mirrored else (crowding.emptier, crowding.refiller)
    rows = records(RefillRow, len(before), before=before, after=after)
    return rows[np.argsort(convoy[before], kind="stable")]


def _max_lags(shop: Shop, convoy: Ints, links: Network, mirrored: bool) -> Records[MaxLagRow]:
    """Returns the rows of the max_lags in the kernel's time, sorted by convoy and then with the last jobs first."""
    given = shop.tethers.max_lags
    before, after = (given.later, given.job) if mirrored else (given.job, given.later)
    turn = np.argsort(links.order)
    rows = records(MaxLagRow, len(before), before=before, after=after, most=given.most)
    return rows[np.argsort(ranks_by(convoy[before], -turn[before]))]


def _stays(shop: Shop, convoy: Ints, held: Numbering) -> Records[StayRow]:
    """Returns the rows of the stays in limited resources, sorted by convoy."""
    stays = shop.tethers.with_stays(~shop.floor.is_unlimited[shop.tethers.stays.element]).stays
    order = np.argsort(convoy[stays.job], kind="stable")
    job, later, element, units = (column[order] for column in stays)
    opens = openings(job, element)
    stay = np.cumsum(opens) - 1
    can_move = np.bincount(stay, ~(shop.is_frozen[job] & shop.is_frozen[later])) > 0
    return records(
        StayRow,
        len(job),
        holder=job,
        later=later,
        profile=held(shop.floor.resource[element]),
        units=units,
        rows=np.where(opens, np.bincount(stay)[stay], 0),
        is_fixed=~can_move[stay],
    )


def _urgency(shop: Shop, convoy: Ints, max_lags: Records[MaxLagRow], stays: Records[StayRow], mirrored: bool) -> Ints:
    """Returns the urgency of each convoy. Every convoy that an urgent convoy waits for is just as urgent."""
    count = int(convoy.max()) + 1
    urgency = filled(count)
    first_of_stay = stays["later" if mirrored else "holder"]
    first_of_max_lag = max_lags["before"]
    urgency[convoy[first_of_max_lag[shop.is_frozen[first_of_max_lag]]]] = _AFTER_A_FROZEN_JOB
    urgency[convoy[first_of_stay[shop.is_frozen[first_of_stay]]]] = _IN_A_TAKEN_RESOURCE
    if not urgency.any():
        return urgency
    links = shop.movable_links.turned if mirrored else shop.movable_links
    is_between = convoy[links.source] != convoy[links.target]
    between = Network(count, convoy[links.source[is_between]], convoy[links.target[is_between]])
    return between.most_ahead(urgency)


def covered_units(shop: Shop, mode: Ints, resource: Ints) -> Ints:
    """For each use of a resource by a mode, returns how many units of that resource a stay holds for the job already.

    `mode` and `resource` have a row for each use. A stay counts only if its holder takes the resource in every mode.
    """
    modes = shop.modes
    floor = shop.floor
    stays = shop.tethers.stays
    covered = shop.tethers.covered
    width = len(floor)  # A mode or a job is packed into one number with a resource, as in `job * width + resource`.
    pairs = np.unique(mode * width + resource)
    of_modes = modes.job[pairs // width] * width + pairs % width
    of_stays = stays.job * width + floor.resource[stays.element]
    uses = Numbering(of_modes, of_stays)
    modes_using = np.bincount(uses(of_modes), minlength=len(uses))[uses(of_stays)]
    is_sure = (modes_using == modes.counts[stays.job]) | (shop.least_duration[stays.job] == 0)
    given = covered.job * width + floor.resource[stays.element[covered.stay]]
    wanted = modes.job[mode] * width + resource
    number = Numbering(given, wanted)
    sure_units = np.where(is_sure, stays.units, 0)
    most_held = most_by(len(number), number(given), sure_units[covered.stay], 0)
    return most_held[number(wanted)]
