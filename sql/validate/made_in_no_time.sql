-- Assemblies that are ordered or part of another, and have neither a routing nor a lead time, not even one of 0.
-- A phantom needs neither.
-- One row per such item, with its first row of bom.
with timed as (
    select item_id from routings
    union
    select item_id from items
    where lead_time is not null or phantom
),

needed as (
    select item_id from orders
    union
    select component_id as item_id from bom
)

select
    min(bom.rowid) as row_id,
    bom.parent_id,
    count(*) over (partition by true) as faults
from bom
inner join needed on bom.parent_id = needed.item_id
where
    not exists (
        select 1 from timed
        where timed.item_id = bom.parent_id
    )
group by bom.parent_id
order by row_id
