"""Where co-products lie among the levels of the bill of materials.

A co-product is netted below the item that gives it, so that the lots of that item are known by then. The items that use
the co-product lie above the giver, so that a job never waits for a lot that waits for the job.
"""

from engine.backends.duck import Duck
from engine.base import graphs
from loaders import Notice, Plant
from loaders.base.names import shown
from loaders.base.problems import SHOWN_PER_KIND
from loaders.base.sql_text import literal

_OUTPUTS = "select distinct item_id, co_product_id from given_outputs order by all"
_USES = "select distinct parent_id, component_id from bom where quantity >= 0 and parent_id is not null order by all"


def order_levels(db: Duck, plant: Plant) -> None:
    """Fills level_links with the pairs of items that co-products add to the order of the levels.

    The first item of a pair must lie above the second. A co-product whose pair would close a cycle gets a warning.
    """
    outputs = db.con.execute(_OUTPUTS).fetchall()
    if not outputs:
        return
    uses = graphs.DiGraph(each for each in db.con.execute(_USES).fetchall() if None not in each)
    above = uses.copy()
    above.add_nodes_from(item for pair in outputs for item in pair)
    links = []
    unused = []
    for giver, co_product in outputs:
        if graphs.has_path(above, co_product, giver):
            unused.append((giver, co_product))
        else:
            above.add_edge(giver, co_product)
            links.append((giver, co_product))
    for giver, co_product in list(links):
        for user in uses.predecessors(co_product) if co_product in uses else ():
            if not graphs.has_path(above, giver, user):
                above.add_edge(user, giver)
                links.append((user, giver))
    if links:
        values = ", ".join(f"({literal(upper)}, {literal(lower)})" for upper, lower in links)
        db.con.execute(f"insert into level_links values {values}")
    notices = [_not_netted(giver, co_product) for giver, co_product in unused[:SHOWN_PER_KIND]]
    plant.warnings += [each for each in notices if each not in plant.warnings]


def _not_netted(giver: str, co_product: str) -> str:
    """Returns the warning that no need can take the co-product from this giver."""
    message = (
        f"{shown(giver)} gives {shown(co_product)}, but is itself made from it, or comes out with it. So what "
        f"{shown(giver)} gives goes into stock, and no need of this plan takes it."
    )
    return Notice("circular-co-products", message)
