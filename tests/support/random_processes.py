"""Seeded random plants with max_lags, stays and crews, on top of all the other rules."""

import networkx

from tests.support.facts import FOREVER, Facts
from tests.support.plants import element, resource
from tests.support.random_floors import FloorDraw
from tests.support.random_plants import may_be_refused

_CALENDARS = ("days", "long", "always")


def process(seed):
    """A plant with any mix of all the rules. It has a plan, unless `may_have_no_plan`."""
    draw = FloorDraw(f"process {seed}", dated=seed % 3 > 0)
    draw.add_shop(elements=draw.rng.randint(2, 5), jobs=draw.rng.randint(4, 20))
    draw.add_rules(resources=draw.rng.randint(1, 3), uneven=True)
    draw.add_calendars(_CALENDARS)
    draw.add_dates()
    return _with_crews(draw, _with_tethers(draw, draw.with_limits(), is_tiny=False))


def tiny_process(seed):
    """A numeric plant with tethers that never closes, and is small enough for brute force. It may have no plan."""
    for attempt in range(100):
        draw = FloorDraw(f"tiny process {seed} {attempt}", dated=False)
        draw.add_shop(elements=draw.rng.randint(2, 3), jobs=draw.rng.randint(4, 6))
        if seed % 2:
            draw.add_rules(resources=1, uneven=False)
        plant = _with_tethers(draw, draw.plant(now=draw.maybe(0.6, draw.moment(5, 25))), is_tiny=True)
        facts = Facts(plant)
        has_tethers = facts.stays or any(link.max_lag is not None for link in facts.links)
        if has_tethers and not may_be_refused(plant) and not _is_beyond_the_search(plant, facts):
            return plant
    raise AssertionError(f"no plant for seed {seed}")


def _is_beyond_the_search(plant, facts):
    """With tethers, the search tries no runs with a min_idle. Going backward, it also keeps a machine that others hold
    as a resource free for its longest changeover.
    """
    held = {row["element_id"] for row in plant.job_resources}
    has_min_idle = any(each.min_idle for each in facts.elements.values())
    return has_min_idle or any(row["element_id"] in held for row in plant.setups)


def may_have_no_plan(plant):
    """False only for a plant in which each tether stands alone, between two neighbours that are free to move."""
    facts = Facts(plant)
    graph = networkx.MultiDiGraph(link[:2] for link in facts.links)
    pairs = [link[:2] for link in facts.links if link.max_lag is not None]
    pairs += [(job_id, later) for (job_id, _), ends in facts.stays.items() for later in ends]
    tethered = [job_id for pair in pairs for job_id in pair]
    has_runs = any(each.min_idle == FOREVER for each in facts.elements.values())
    has_paths = any(len(set(map(tuple, networkx.all_simple_paths(graph, *pair)))) > 1 for pair in pairs)
    has_hours = bool(plant.shifts)
    is_frozen = any(job.frozen for job in facts.jobs.values())
    is_tangled = len(set(tethered)) < len(tethered) or len(pairs) > 1 and not networkx.is_forest(graph.to_undirected())
    has_changeovers = bool(plant.setups) or any(each.min_idle for each in facts.elements.values())
    return may_be_refused(plant) or has_runs or has_paths or has_hours or is_frozen or is_tangled or has_changeovers


def _with_tethers(draw, plant, is_tiny):
    density = draw.rng.choice([0.15, 0.3, 0.6])
    network = [dict(row) for row in plant.network]
    for row in network if draw.chance(0.8) else ():
        slack = draw.rng.choice([draw.span(0, 0), draw.span(1, 4), draw.span(5, 60)])
        row["max_lag"] = draw.maybe(density, (row["lag"] or 0) + slack)
    if not draw.chance(0.6):
        return plant.but(network=network)
    tanks = [element(f"T{number}", units=draw.rng.choice([1, 1, 2])) for number in range(draw.rng.randint(1, 2))]
    graph = networkx.DiGraph((row["from_job"], row["to_job"]) for row in network)
    facts, stays = Facts(plant), []
    for job_id in (each for each in sorted(graph) if graph.out_degree(each) and draw.chance(density)):
        later_jobs = sorted(networkx.descendants(graph, job_id))
        if is_tiny and any(_are_in_line(graph, job_id, row["job_id"]) for row in stays):
            continue  # Brute force knows no stay within another.
        ends = draw.rng.sample(later_jobs, 1 if is_tiny else min(draw.rng.choice([1, 1, 1, 2]), len(later_jobs)))
        own = facts.jobs[job_id].element_id
        way = draw.rng.choice(["tank", "tank", "role", "own"])
        if way == "own" and not facts.elements[own].batch_capacity and not is_tiny:
            stays += [resource(job_id, own, until_job=end) for end in ends]
        elif way == "role" and (not is_tiny or all(facts.jobs[job_id].durations.values())):  # Or it takes the first.
            stays += [resource(job_id, tank["element_id"], role="tank", until_job=ends[0]) for tank in tanks]
        else:
            stays += [resource(job_id, tanks[0]["element_id"], until_job=end) for end in ends]
    return plant.but(network=network, elements=plant.elements + tanks, job_resources=plant.job_resources + stays)


def _are_in_line(graph, one, other):
    return networkx.has_path(graph, one, other) or networkx.has_path(graph, other, one)


def _with_crews(draw, plant):
    """Each calendar gains an evening shift, and its shifts get different numbers of units."""
    if not plant.shifts or not draw.chance(0.6):
        return plant
    most_held = max((row["units"] or 1 for row in plant.job_resources), default=1)
    shifts = [row | {"units": draw.rng.choice([None, None, max(most_held, 2), 3])} for row in plant.shifts]
    for name in sorted({row["calendar_id"] for row in shifts} - {"always"}):
        shifts.append({"calendar_id": name, "days": "Mon-Fri", "from_time": "15:00", "to_time": "23:00", "units": 1})
    return plant.but(shifts=shifts, elements=[row | {"units": row["units"] or 1} for row in plant.elements])
