"""Turns the model into the tables that the placer's kernels read. They hold only the elements and resources in use."""

import numpy as np

from engine.kernels.arrays import Flags, Ints, Numbering, filled, least_by, most_by, offsets
from engine.kernels.records import Records, records
from engine.shop.convoys import covered_units, tabulate_convoys
from engine.shop.model import Shop
from engine.shop.network import Network
from engine.shop.rules import Rule
from engine.shop.rules.blocks import needs_block
from engine.shop.rules.changeovers import changeovers_between, changeovers_into
from engine.shop.tables import ChangeoverInto, Demand, ElementRow, JobRow, LinkRow, Profile, ResourceRow, ShopTables


def tabulate(shop: Shop, release: Ints, deadline: Ints, *, mirrored: bool) -> ShopTables:
    """Returns the kernels' tables of a shop. `release` and `deadline` have a row per job, in the kernel's time."""
    floor = shop.floor
    modes = shop.modes
    rules = shop.rules
    elements = Numbering(modes.element)
    resources = Numbering(floor.resource[elements.keys])
    element = elements(modes.element)
    resource_of = resources(floor.resource[elements.keys])
    resource = np.where(modes.takes_unit, resource_of[element], -1)
    held_elements = np.append(modes.demands.element, shop.tethers.stays.element)
    held_elements = held_elements[~floor.is_unlimited[held_elements]]
    held = Numbering(floor.resource[held_elements])
    first_demand, demands = _demands(shop, held)
    profiles = records(Profile, len(held))
    profiles["element"][held(floor.resource[held_elements])] = held_elements
    profiles["capacity"] = floor.units[profiles["element"]]
    resource_rows = _resources(shop, resource, len(resources), len(profiles))
    units = resource_rows["end_unit"] - resource_rows["first_unit"]
    min_idle = floor.min_idle[elements.keys]
    ahead = shop.movable_links.turned if mirrored else shop.movable_links
    mode_rows = modes.timing(
        floor,
        element=element,
        resource=resource,
        queue=resource,
        size=modes.size,
        opening_changeover=_opening_changeovers(shop),
        may_delay_load=modes.may_delay_load,
        preference=modes.preference,
        may_join_block=modes.takes_unit & (min_idle[element] > 0),
        needs_block=needs_block(shop),
        first_demand=first_demand[:-1],
        end_demand=first_demand[1:],
    )
    if len(demands):
        only_holds = np.flatnonzero(~modes.takes_unit & (np.diff(first_demand) > 0))
        mode_rows["queue"][only_holds] = len(resources) + demands["profile"][first_demand[only_holds]]
    changeovers = records(ChangeoverInto, 0)
    if Rule.CHANGEOVERS in rules:
        changeovers, fields = changeovers_into(floor.changeovers, modes.element, shop.family[modes.job])
        for name, column in fields.items():
            mode_rows[name] = column
    blocks = np.where(min_idle > 0, units[resource_of], 0)
    return ShopTables(
        jobs=_jobs(shop, ahead, release, deadline),
        modes=mode_rows,
        successors=_links(ahead),
        predecessors=_links(ahead.turned),
        elements=records(
            ElementRow,
            len(elements),
            calendar=floor.calendar[elements.keys],
            min_idle=min_idle,
            batch_capacity=floor.batch_capacity[elements.keys],
            first_block=offsets(blocks)[:-1],
            has_frozen_jobs=np.isin(np.arange(len(elements)), element[_binds_its_run(shop)]),
        ),
        resources=resource_rows,
        changeovers=changeovers,
        demands=demands,
        profiles=profiles,
        convoys=tabulate_convoys(shop, held, mirrored=mirrored),
        calendars=floor.calendars.mirrored() if mirrored else floor.calendars,
        now=floor.now,
        grain=floor.grain,
        mirrored=mirrored,
        has_changeovers=Rule.CHANGEOVERS in rules,
        has_pauses=Rule.PAUSES in rules,
        has_resources=Rule.RESOURCES in rules,
        has_ovens=Rule.OVENS in rules,
        has_overlap=Rule.OVERLAP in rules,
        has_unbroken_work=Rule.UNBROKEN in rules,
        has_tethers=Rule.TETHERS in rules,
        neighbours_matter=bool(rules & (Rule.CHANGEOVERS | Rule.PAUSES | Rule.OVENS)),
    )


def count_blocks(shop: ShopTables) -> int:
    """Returns how many rows the placer's table of blocks needs."""
    modes = np.flatnonzero(shop.modes["may_join_block"])
    units = (shop.resources["end_unit"] - shop.resources["first_unit"])[shop.modes["resource"][modes]]
    first_block = shop.elements["first_block"][shop.modes["element"][modes]]
    return int((first_block + units).max(initial=0))


def count_steps(shop: ShopTables) -> int:
    """Returns the most steps that all the profiles together can need."""
    if not len(shop.profiles):
        return 0
    demands = np.maximum.reduceat(shop.modes["end_demand"] - shop.modes["first_demand"], shop.jobs["first_mode"])
    return len(shop.profiles) + 2 * (int(demands.sum()) + len(shop.convoys.stays) + 1)


def _opening_changeovers(shop: Shop) -> Ints:
    """For each mode, returns the changeover from what its machine ran last. A job that is under way needs none."""
    floor = shop.floor
    modes = shop.modes
    may_open = modes.takes_unit & ~shop.is_under_way[modes.job]
    last_family = np.where(may_open, floor.last_family[modes.element], -1)
    return changeovers_between(floor.changeovers, modes.element, last_family, shop.family[modes.job])


def _binds_its_run(shop: Shop) -> Flags:
    """Marks the modes of the frozen jobs that the other jobs of a continuous element must join."""
    modes = shop.modes
    may_be_left = shop.is_under_way[modes.job] & shop.floor.may_restart[modes.element]
    return shop.is_frozen[modes.job] & modes.takes_unit & ~may_be_left


def _jobs(shop: Shop, ahead: Network, release: Ints, deadline: Ints) -> Records[JobRow]:
    return records(
        JobRow,
        shop.size,
        release=release,
        deadline=deadline,
        family=shop.family,
        is_frozen=shop.is_frozen,
        last_unit=shop.last_unit,
        first_mode=shop.modes.first[:-1],
        end_mode=shop.modes.first[1:],
        first_successor=ahead.first[:-1],
        end_successor=ahead.first[1:],
        first_predecessor=ahead.turned.first[:-1],
        end_predecessor=ahead.turned.first[1:],
    )


def _links(network: Network) -> Records[LinkRow]:
    return records(LinkRow, len(network.target), job=network.target, lag=network.lag, share=network.share)


def _resources(shop: Shop, resource: Ints, count: int, queues: int) -> Records[ResourceRow]:
    """Returns a row for each of `count` resources, with no more units than can be used.

    `resource` has the resource of each mode. At the end come `queues` rows with no units, as queues for the profiles.
    """
    floor = shop.floor
    modes = shop.modes
    count = count + queues
    on_units = np.flatnonzero(modes.takes_unit)
    resource = resource[on_units]
    element = modes.element[on_units]
    units_used_before = most_by(count, resource, shop.last_unit[modes.job[on_units]] + 1, 0)
    wanted = np.maximum(units_used_before, np.bincount(resource, minlength=count))
    elements = Numbering(element)
    resource_of_element = filled(len(floor))
    resource_of_element[element] = resource
    resource = resource_of_element[elements.keys]
    calendar = floor.calendar[elements.keys]
    units = most_by(count, resource, floor.units[elements.keys], 0)
    first_unit = offsets(np.minimum(units, wanted))
    highest_calendar = most_by(count, resource, calendar, 0)
    has_one_calendar = least_by(count, resource, calendar, len(floor.calendars.first)) == highest_calendar
    return records(
        ResourceRow,
        count,
        first_unit=first_unit[:-1],
        end_unit=first_unit[1:],
        calendar=np.where(has_one_calendar, highest_calendar, 0),
        has_changeovers=most_by(count, resource, floor.has_changeovers[elements.keys].astype(np.int64), 0),
    )


def _demands(shop: Shop, held: Numbering) -> tuple[Ints, Records[Demand]]:
    """Returns the row at which the demands of each mode start, and the table of the demands.

    `held` numbers the profiles by their resources. If some job holds a resource, then each mode that runs on that
    resource gets a demand for its own unit too.
    """
    floor = shop.floor
    modes = shop.modes
    given = shop.modes.demands
    if not len(held):
        return filled(len(modes.job) + 1), records(Demand, 0)
    is_limited = ~floor.is_unlimited[given.element]
    own = np.flatnonzero(modes.takes_unit & np.isin(floor.resource[modes.element], held.keys))
    mode = np.append(given.mode[is_limited], own)
    element = np.append(given.element[is_limited], modes.element[own])
    profile = held(floor.resource[element])
    units = np.append(given.units[is_limited], filled(len(own), 1))
    is_for_setup = np.append(given.is_for_setup[is_limited], np.zeros(len(own), bool))
    pairs = mode * len(held) + profile
    pair = Numbering(pairs)(pairs)
    if len(shop.tethers.covered.job):
        units = _beyond_stays(units, covered_units(shop, mode, floor.resource[element]), pair, is_for_setup)
    units_in_setup = np.bincount(pair, units)[pair]
    units_throughout = np.bincount(pair, np.where(is_for_setup, 0, units))[pair]
    need = np.where(is_for_setup, units_in_setup, units_throughout)
    demands = records(
        Demand, len(mode), profile=profile, units=units, need=need.astype(np.int64), is_for_setup=is_for_setup
    )
    demands["is_per_load"] = np.append(given.role[is_limited], filled(len(own))) == 0
    first_demand = offsets(np.bincount(mode, minlength=len(modes.job)))
    return first_demand, demands[np.argsort(mode, kind="stable")]


def _beyond_stays(units: Ints, covered: Ints, pair: Ints, is_for_setup: Flags) -> Ints:
    """Returns the units that each demand needs beyond the `covered` units, which a stay holds for its job already.

    The demands of one `pair` of a mode and a resource share those units. A demand for the setup gets them last.
    """
    order = np.lexsort((is_for_setup, pair))
    first_of_pair = np.searchsorted(pair[order], pair[order])
    running_total = offsets(units[order])
    asked_so_far = filled(len(units))
    asked_so_far[order] = running_total[1:] - running_total[first_of_pair]
    return np.clip(asked_so_far - covered, 0, units)
