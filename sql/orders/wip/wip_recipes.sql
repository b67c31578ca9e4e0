-- The route of each open work order whose item has several: the one that wip names, or else the one with most of its
-- reported steps and elements, or else the one that the previous plan gave it, or else the first.
-- One row per open row of wip of such an item.
with fits as (
    select
        wip.rowid as row_id,
        wip.work_order_id,
        wip.item_id,
        wip.quantity,
        recipes.recipe_id,
        recipes.rank,
        coalesce(wip.route = recipes.route, false) as is_named,
        (
            select coalesce(max(if(routings.element_id = wip.element_id, 2, 1)), 0) from routings
            where routings.item_id = recipes.recipe_id and routings.step = wip.step
        ) as likeness,
        (
            select coalesce(max(if(planned_routes.lot_id = wip.work_order_id, 2, 1)), 0) from planned_routes
            where
                planned_routes.item_id = wip.item_id
                and planned_routes.route is not distinct from recipes.route
                and (planned_routes.lot_id = wip.work_order_id or planned_routes.order_id = wip.order_id)
        ) as was_planned
    from wip
    inner join recipes on wip.item_id = recipes.item_id and not recipes.is_bought
    semi join open_wip on wip.rowid = open_wip.row_id
),

best as (
    select
        work_order_id,
        item_id,
        quantity,
        recipe_id
    from fits
    group by work_order_id, item_id, quantity, recipe_id, rank
    qualify
        row_number() over (
            partition by work_order_id, item_id, quantity
            order by bool_or(is_named) desc, sum(likeness) desc, max(was_planned) desc, rank asc
        ) = 1
)

select
    fits.row_id,
    fits.recipe_id
from fits
semi join best
    on
        fits.work_order_id = best.work_order_id and fits.item_id = best.item_id and fits.quantity = best.quantity
        and fits.recipe_id = best.recipe_id
