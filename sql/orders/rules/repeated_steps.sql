-- One step of an item given twice on one element.
-- One row per repeat, with the row that it repeats.
with numbered as (
    select
        row_id,
        item_id,
        step,
        element_id,
        min(row_id) over (partition by item_id, step, element_id) as other_row_id
    from shared_steps
    where element_id is not null
)

select
    row_id,
    other_row_id,
    item_id,
    step,
    element_id,
    count(*) over () as faults
from numbered
where row_id > other_row_id
order by row_id
