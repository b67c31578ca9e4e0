-- Work orders on a route that their item lacks.
-- One row per such row of wip.
select
    wip.rowid as row_id,
    wip.item_id,
    wip.route,
    count(*) over () as faults
from wip
anti join recipes on wip.item_id = recipes.item_id and wip.route = recipes.route
where
    wip.route is not null
    and wip.item_id in (
        select named.item_id from recipes as named
        where named.route is not null
    )
order by row_id
