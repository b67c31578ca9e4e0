"""What orders, routings, bom, items and stock must agree on. No rule names a cell that could not be read."""

from engine.backends.duck import Duck
from engine.base import graphs
from engine.orders import alternatives
from engine.orders.limits import MAX_DEPTH
from engine.orders.survey import survey
from engine.validation.references import ELEMENTS, unique
from engine.validation.rule import InputRule, broken, doubted
from loaders import Plant, Problem
from loaders.base.names import shown
from loaders.base.problems import SHOWN_PER_KIND

_ITEMS = "orders/rules/item_names"
_UNLISTED = "{value} has no routing and no bom rows, so it is bought, and must be listed in {items}."
_RULES = (
    InputRule(
        "orders/rules/reserved_elements",
        "elements",
        "element_id",
        "{element_id} is the name of an unlimited element with no calendar that the plan adds. Rename or remove it.",
    ),
    InputRule("orders/rules/unknown_ordered_items", "orders", "item_id", _UNLISTED, known=_ITEMS, defined_in="items"),
    ELEMENTS.named_in("routings", "element_id"),
    InputRule(
        "orders/rules/repeated_steps",
        "routings",
        "step",
        "Step {step} of {item_id} on {element_id} is already in row {other_row_id}. Keep one, or renumber this step.",
    ),
    *(
        InputRule(
            "orders/rules/unequal_alternatives",
            "routings",
            column,
            f"Step {{step}} of {{item_id}} has another {column} in row {{other_row_id}}. "
            "Alternatives share one: make them equal.",
            values=(("pattern", f"^{column}$"),),
        )
        for column in ("lag", "family", "after", "transfer_batch", "max_lag")
    ),
    InputRule(
        "orders/rules/unknown_earlier_steps",
        "routings",
        "after",
        "{item_id} has no step {earlier} before its step {step}. Name steps with lower numbers, or write - for none.",
    ),
    InputRule("orders/rules/unknown_components", "bom", "component_id", _UNLISTED, known=_ITEMS, defined_in="items"),
    InputRule(
        "orders/rules/unknown_steps",
        "bom",
        "step",
        "{parent_id} has no step {step} in {routings}. Give one of its steps, or empty this cell for the first.",
    ),
    unique("items", "item_id", "{value} is already in row {other_row_id}. Keep one."),
    InputRule(
        "orders/rules/unknown_until_steps",
        "step_resources",
        "until_step",
        "{item_id} has no step {until_step} after its step {step} in {routings}. Give a later step, or empty the cell.",
    ),
    InputRule(
        "orders/rules/co_products_of_phantoms",
        "items",
        "phantom",
        "{item_id} is a phantom, so it has no lots that could give a co-product. Give the co-product to its parents.",
    ),
)
_DOUBTS_OF_CHOICES = (
    InputRule(
        "orders/rules/buying_without_lead_time",
        "items",
        "can_buy",
        "{item_id} may be bought, but has no lead_time, so it is always made. Give the time that buying takes.",
        listed=1,
    ),
    InputRule(
        "orders/rules/unknown_co_product_sources",
        "co_products",
        "item_id",
        "{value} has no routing and no bom rows, so it is never made, and gives no co-product.",
        known=_ITEMS,
    ),
    InputRule(
        "orders/rules/stray_co_products",
        "co_products",
        "co_product_id",
        "No other table has the item {value}, so nothing uses this co-product. If that is right, list it in {items}.",
        known="orders/rules/needed_names",
    ),
    InputRule(
        "orders/rules/unknown_wip_routes",
        "wip",
        "route",
        "{item_id} has no route {route} in {routings}. The work order takes the route that fits its reports best.",
    ),
)
_DOUBTS = (
    InputRule(
        "orders/rules/stray_routings",
        "routings",
        "item_id",
        "No order or work order is for {value}, and it is part of nothing, so its routing is not used.",
        known="orders/rules/needed_names",
    ),
    InputRule(
        "orders/rules/stray_parents",
        "bom",
        "parent_id",
        "No order or work order is for {value}, and it is part of nothing, so its bill of materials is not used.",
        known="orders/rules/needed_names",
    ),
)
_PER_IN_OVENS = InputRule(
    "orders/rules/per_in_ovens",
    "routings",
    "per",
    "{element_id} is an oven, so run_time is for one load, and not for {per} pieces. Give the time of one load.",
    listed=1,
)
_LONGEST_SHOWN = 12


def problems(db: Duck, plant: Plant) -> list[Problem]:
    """Returns every fault across rows that would stop the explosion or make its result wrong."""
    survey(db, plant)
    rules = [rule for rule in _RULES if plant.gives(rule.table, rule.column or "")]
    return broken(db, plant, rules) + _cycles_or_depth(db, plant)


def warnings(db: Duck, plant: Plant) -> list[str]:
    """Returns warnings on rows that can be planned but look wrong, such as a misspelt item or a repeated step."""
    rules = [*_DOUBTS, *(rule for rule in _DOUBTS_OF_CHOICES if plant.gives(rule.table, rule.column or ""))]
    if plant.gives("routings", "per") and plant.gives("elements", "batch_capacity"):
        rules.append(_PER_IN_OVENS)
    return doubted(db, plant, rules) + alternatives.warnings(db, plant)


def _cycles_or_depth(db: Duck, plant: Plant) -> list[Problem]:
    """Returns a problem for each cycle in the bill of materials, or else one problem if the bill is too deep."""
    links = db.rows("orders/rules/deep_links", max_depth=MAX_DEPTH)
    if not links:
        return []
    bom = plant.origins["bom"]
    graph = graphs.DiGraph((link["parent_id"], link["component_id"], link) for link in links)
    knots = [knot for knot in graphs.strongly_connected_components(graph) if len(knot) > 1]
    knots += [{item} for item in graphs.nodes_with_selfloops(graph)]
    faults = []
    for knot in sorted(knots, key=min)[:SHOWN_PER_KIND]:
        cycle = graphs.find_cycle(graph.subgraph(knot), min(knot))
        rows = [graph.edges[link]["row_id"] for link in cycle]
        path = _short([shown(item)[1:-1] for item, _ in (*cycle, cycle[0])], " > ")
        numbers = _short([str(bom.row(row)) for row in rows], ", ")
        remedy = f"Remove or correct one of the rows {numbers}." if len(rows) > 1 else "Remove or correct this row."
        faults.append((f"An item is part of itself: {path}. {remedy}", max(rows)))
    if not faults:
        message = (
            f"{shown(links[0]['component_id'])} lies more than {MAX_DEPTH} levels down the bill of materials, "
            "which is the limit. Merge some levels, or make them steps of one routing."
        )
        faults.append((message, links[0]["row_id"]))
    return [Problem(message, bom.name, bom.row(row), bom.header("component_id")) for message, row in faults]


def _short(words: list[str], separator: str) -> str:
    """Joins the words with the separator. The middle of a long list is replaced by three dots."""
    half = _LONGEST_SHOWN // 2
    return separator.join(words if len(words) <= _LONGEST_SHOWN else [*words[:half], "...", *words[-half:]])
