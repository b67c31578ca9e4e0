-- `previous` is sql/store/later_choices.sql.
-- One row per later choice of a job whose key is among $keys, which commas separate.
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    role,
    element_id,
    first_choice
from previous
where job_key in (select cast(unnest(string_split($keys, ',')) as bigint))
order by job_key asc, role asc nulls first
