-- Jobs on an element that does not exist.
-- One row per such row of jobs.
select
    jobs.rowid as row_id,
    jobs.element_id as value,
    count(*) over (partition by true) as faults
from jobs
where
    jobs.element_id is not null
    and not exists (
        select 1 from elements
        where elements.element_id = jobs.element_id
    )
order by row_id
