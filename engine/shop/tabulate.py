"""From the model to the tables that the placer's kernels read. They hold only the elements and resources in use."""

import numpy as np

from engine.kernels.arrays import Ints, Numbering, filled, least_by, most_by, offsets
from engine.kernels.records import Records, records
from engine.shop.model import Shop
from engine.shop.network import Network
from engine.shop.rules import Rule
from engine.shop.rules.blocks import needs_block
from engine.shop.tables import ElementRow, JobRow, LinkRow, ModeRow, ResourceRow, ShopTables


def tabulate(shop: Shop, release: Ints, deadline: Ints, *, mirrored: bool) -> ShopTables:
    """`release` and `deadline` are in the kernel's time."""
    floor, modes = shop.floor, shop.modes
    elements = Numbering(modes.element)
    resources = Numbering(floor.resource[elements.keys])
    element, resource_of = elements(modes.element), resources(floor.resource[elements.keys])
    resource = np.where(modes.takes_unit, resource_of[element], -1)
    units, has_changeovers = filled(len(resources)), filled(len(resources))
    units[resource_of] = floor.units[elements.keys]
    has_changeovers[resource_of[floor.has_changeovers[elements.keys]]] = 1
    wanted = most_by(len(resources), resource[modes.takes_unit], shop.last_unit[modes.job[modes.takes_unit]] + 1, 0)
    wanted = np.maximum(wanted, np.bincount(resource[modes.takes_unit], minlength=len(resources)))
    first_unit = offsets(units := np.minimum(units, wanted))
    min_idle, calendar = floor.min_idle[elements.keys], floor.calendar[elements.keys]
    least_calendar = least_by(len(resources), resource_of, calendar, len(floor.calendars.first))
    ahead = shop.movable_links.turned if mirrored else shop.movable_links
    return ShopTables(
        jobs=records(
            JobRow,
            shop.size,
            release=release,
            deadline=deadline,
            family=shop.family,
            is_frozen=shop.is_frozen,
            last_unit=shop.last_unit,
            first_mode=modes.first[:-1],
            end_mode=modes.first[1:],
            first_successor=ahead.first[:-1],
            end_successor=ahead.first[1:],
            first_predecessor=ahead.turned.first[:-1],
            end_predecessor=ahead.turned.first[1:],
        ),
        modes=records(
            ModeRow,
            len(modes.job),
            element=element,
            resource=resource,
            calendar=modes.calendar,
            work=modes.duration,
            may_join_block=modes.takes_unit & (min_idle[element] > 0),
            needs_block=needs_block(shop),
        ),
        successors=_links(ahead),
        predecessors=_links(ahead.turned),
        elements=records(
            ElementRow,
            len(elements),
            calendar=calendar,
            min_idle=min_idle,
            first_changeover=np.searchsorted(floor.changeovers["element"], elements.keys),
            end_changeover=np.searchsorted(floor.changeovers["element"], elements.keys + 1),
            first_block=offsets(np.where(min_idle > 0, units[resource_of], 0))[:-1],
            has_frozen_jobs=np.isin(np.arange(len(elements)), element[shop.is_frozen[modes.job] & modes.takes_unit]),
        ),
        resources=records(
            ResourceRow,
            len(resources),
            first_unit=first_unit[:-1],
            end_unit=first_unit[1:],
            calendar=np.where(least_calendar == most_by(len(resources), resource_of, calendar, 0), least_calendar, 0),
            has_changeovers=has_changeovers,
        ),
        changeovers=floor.changeovers,
        calendars=floor.calendars.mirrored() if mirrored else floor.calendars,
        now=floor.now,
        mirrored=mirrored,
        has_changeovers=Rule.CHANGEOVERS in shop.rules,
        has_pauses=Rule.PAUSES in shop.rules,
        neighbours_matter=bool(shop.rules & (Rule.CHANGEOVERS | Rule.PAUSES)),
    )


def count_blocks(shop: ShopTables) -> int:
    modes = shop.modes[shop.modes["may_join_block"] > 0]
    units = (shop.resources["end_unit"] - shop.resources["first_unit"])[modes["resource"]]
    return int((shop.elements["first_block"][modes["element"]] + units).max(initial=0))


def _links(network: Network) -> Records[LinkRow]:
    return records(LinkRow, len(network.target), job=network.target, lag=network.lag)
