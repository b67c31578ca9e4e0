-- Further jobs on an element of the paper's kind 1 or 4, which runs one job.
-- One row per such job, with the row of the element's first.
with on_singles as (
    select
        rowid as row_id,
        element_id,
        min(rowid) over (partition by element_id) as other_row_id
    from jobs
    where element_id in (
        select elements.element_id from elements
        where elements.kind in ('1', '4')
    )
)

select
    row_id,
    other_row_id,
    element_id,
    count(*) over (partition by true) as faults
from on_singles
where row_id > other_row_id
order by row_id
