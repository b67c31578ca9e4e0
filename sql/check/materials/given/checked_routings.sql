-- The routings by recipe. Where an item has several routes, each named route is a recipe with an id of its own.
-- One row per row of routings.
select
    item_id || case
        when count(distinct coalesce('/' || route, '')) over (partition by item_id) > 1
            then coalesce(' (route ' || route || ')', '')
        else ''
    end as item_id,
    item_id as real_id,
    step,
    '/' || rtrim(rtrim(cast(step as varchar), '0'), '.') as suffix,
    element_id,
    lag,
    yield
from routings
