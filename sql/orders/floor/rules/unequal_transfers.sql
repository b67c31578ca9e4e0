-- Alternatives for one step that differ in `transfer_batch`. An empty cell takes the others' value.
-- One row per such row of routings, with the step's first row that has a value.
with compared as (
    select
        rowid as row_id,
        item_id,
        step,
        first_value(rowid) over of_step as other_row_id,
        transfer_batch <> first_value(transfer_batch) over of_step as differs
    from routings
    where transfer_batch is not null
    window of_step as (partition by item_id, step order by rowid)
)

select
    *,
    count(*) over () as faults
from compared
where differs
order by row_id
