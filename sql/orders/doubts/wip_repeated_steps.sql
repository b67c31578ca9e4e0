-- One row per row of wip that repeats a step of its work order, with the first such row.
with numbered as (
    select
        row_id,
        work_order_id,
        min(row_id) over (partition by wip_key, step_key) as other_row_id
    from wip_rows
)

select
    row_id,
    other_row_id,
    work_order_id,
    count(*) over () as faults
from numbered
where row_id > other_row_id
order by row_id
