-- Steps that follow one that is not an earlier step of their item. So no routing can have a cycle.
-- One row per such row of routings.
with readable as (
    select item_id
    from routings
    group by item_id
    having count(step) = count(*)
),

named as (
    select
        rowid as row_id,
        item_id,
        step,
        cast(unnest(string_split(after, ',')) as decimal(18, 6)) as earlier
    from routings
    where after <> '-' and item_id in (select readable.item_id from readable)
)

select
    named.row_id,
    named.item_id,
    named.step,
    min(named.earlier) as earlier,
    count(*) over () as faults
from named
anti join routings on named.item_id = routings.item_id and named.earlier = routings.step and named.earlier < named.step
group by named.row_id, named.item_id, named.step
order by named.row_id
