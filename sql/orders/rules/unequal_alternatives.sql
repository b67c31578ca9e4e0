-- Alternatives for one step that differ in the column that `$pattern` matches. An empty cell takes the others' value.
-- One row per such row of routings, with the step's first row that has a value.
with cells as (
    select
        rowid as row_id,
        item_id,
        step,
        columns($pattern) as cell
    from routings
    where rowid in (select shared_steps.row_id from shared_steps)
),

compared as (
    select
        row_id,
        item_id,
        step,
        first_value(row_id) over of_step as other_row_id,
        cell <> first_value(cell) over of_step as differs
    from cells
    where cell is not null
    window of_step as (partition by item_id, step order by row_id)
)

select
    *,
    count(*) over () as faults
from compared
where differs
order by row_id
