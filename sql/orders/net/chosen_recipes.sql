-- Gives the lots of one level the recipes that they are on or that were chosen for them. A new lot is started in the
-- least quantity that gives as many good pieces with the yield of that recipe.
update lot_sizes
set item_key = switched.item_key, quantity = switched.quantity, good = switched.good
from (
    with chosen as (
        select
            lots.lot_key,
            lots.good,
            recipes.item_key,
            cast(coalesce(recipes.good_share, 1) as double) as good_share,
            coalesce(recipes.lot_multiple, if(lots.quantity % 1 = 0, 1, 0.000001)) as multiple,
            coalesce(recipes.min_lot, 0) as min_lot,
            if(coalesce(recipes.good_share, 1) = coalesce(item_rules.good_share, 1), lots.quantity, null) as same
        from lot_sizes as lots
        inner join item_rules on lots.item_key = item_rules.item_key
        inner join order_dates on lots.order_key = order_dates.order_key
        inner join chosen_lots
            on
                order_dates.order_id = chosen_lots.order_id
                and order_dates.due_at = chosen_lots.due_at
                and item_rules.item_id = chosen_lots.item_id
                and lots.number = chosen_lots.number
        inner join item_rules as recipes
            on
                item_rules.item_key = recipes.real_key
                and recipes.rank > 1
                and chosen_lots.route is not distinct from recipes.route
                and chosen_lots.is_bought = (recipes.source = 'purchase')
        where lots.wip_key is null and item_rules.level = $level  -- noqa: RF02
    ),

    sized as (
        select
            *,
            coalesce(same, multiple * cast(ceil(greatest(good / good_share, min_lot) / multiple - 1e-9) as bigint))
                as quantity
        from chosen
    )

    select
        lot_key,
        item_key,
        quantity,
        if(same is null, greatest(cast(quantity * good_share as decimal(38, 12)), good), good) as good
    from sized
    union all
    select
        lots.lot_key,
        wip_lots.recipe_key as item_key,
        lots.quantity,
        lots.good
    from lot_sizes as lots
    inner join wip_lots on lots.wip_key = wip_lots.wip_key and lots.item_key <> wip_lots.recipe_key
) as switched
where lot_sizes.lot_key = switched.lot_key
