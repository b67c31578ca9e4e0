-- The pins, with the job that each one names. One row per row of pins.
select
    rowid as row_id,
    job_id as pinned_as,
    job_id,
    element_id,
    start_at,
    case when false then element_id end as previous_element_id
from pins
