-- One row per job whose key is among $keys, which commas separate.
select
    hash(job_id) as job_key,
    job_id
from schedule
where hash(job_id) in (select cast(unnest(string_split($keys, ',')) as ubigint))
