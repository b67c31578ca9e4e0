-- A plant with no pins. No rows.
select
    cast(0 as bigint) as pin_number,
    job_id as pinned_as,
    job_id,
    element_id,
    start_at,
    false as is_fixed,
    job_id as problem
from pins
where false
