-- Resources that are to be held both for the setup alone and until a later job.
-- One row per such row.
select
    row_id,
    owner,
    element_id,
    count(*) over (partition by true) as faults
from given_demands
where is_stay and during = 'setup'
order by row_id
