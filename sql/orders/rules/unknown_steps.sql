-- Components needed at a step that the parent's routing lacks. A parent with no routing has one job, for any step.
-- Of several routes, one must have the step. The others need the component at their first step.
-- One row per such row of bom.
with readable as (
    select item_id
    from routings
    where
        item_id in (
            select bom.parent_id from bom
            where bom.step is not null
        )
    group by item_id
    having count(step) = count(*)
)

select
    bom.rowid as row_id,
    bom.parent_id,
    bom.step,
    count(*) over () as faults
from bom
inner join readable on bom.parent_id = readable.item_id
where
    bom.step is not null
    and not exists (
        select 1 from routings
        left join recipes on routings.item_id = recipes.recipe_id
        where coalesce(recipes.item_id, routings.item_id) = bom.parent_id and routings.step = bom.step
    )
order by row_id
