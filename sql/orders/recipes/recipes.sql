-- The ways to get the items that have more than one. An empty route comes first, then routes that are numbers, by their
-- size, and then the others, in the order of their rows. Buying comes last. The first recipe has the item's own id.
-- One row per such item and way.
with routes as (
    select
        item_id,
        route,
        false as is_bought,
        min(rowid) as first_row
    from routings
    where
        item_id in (
            select named.item_id from routings as named
            where named.route is not null
            union all
            select items.item_id from items
            where items.can_buy
        )
    group by item_id, route
),

ways as (
    select * from routes
    union all by name
    select distinct
        item_id,
        true as is_bought
    from items
    where can_buy and lead_time is not null and phantom is not true and item_id in (select routes.item_id from routes)
),

ranked as (
    select
        item_id,
        is_bought,
        case when count(*) filter (not is_bought) over (partition by item_id) > 1 then route end as named_route,
        row_number() over (
            partition by item_id
            order by is_bought, route is not null, try_cast(route as double) nulls last, first_row
        ) as rank
    from ways
    qualify count(*) over (partition by item_id) > 1
)

select
    item_id,
    named_route as route,
    is_bought,
    rank,
    item_id || case when rank = 1 then '' when is_bought then ' (bought)' else ' (route ' || named_route || ')' end
        as recipe_id
from ranked
