-- The jobs that lead nowhere: no link leaves them and no product names them. One row per job.
-- The others are marked in words of 32 bits, which is several times as quick as a join on every key.
with onward as (
    select from_key as job_key from keyed_links
    union all
    select job_key from keyed_products
),

marks as (
    select
        job_key >> 5 as word,
        bit_or(cast(1 as bigint) << cast(job_key & 31 as integer)) as bits
    from onward
    group by job_key >> 5
)

select keyed_jobs.rowid as job_key
from keyed_jobs
left join marks on (keyed_jobs.rowid >> 5) = marks.word
where ((coalesce(marks.bits, 0) >> cast(keyed_jobs.rowid & 31 as integer)) & 1) = 0
