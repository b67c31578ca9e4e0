-- One row per job with no predecessor.
-- The others are marked in words of 32 bits, which is several times as quick as a join on every key.
with marks as (
    select
        to_key >> 5 as word,
        bit_or(cast(1 as bigint) << cast(to_key & 31 as integer)) as bits
    from keyed_links
    group by to_key >> 5
),

first_jobs as (
    select
        placed.job_key,
        placed.element_key,
        placed.start_at
    from placed
    left join marks on (placed.job_key >> 5) = marks.word
    where ((coalesce(marks.bits, 0) >> cast(placed.job_key & 31 as integer)) & 1) = 0
)

select
    keyed_jobs.job_id,
    keyed_elements.element_id,
    moment(first_jobs.start_at) as start_at
from first_jobs
inner join keyed_jobs on first_jobs.job_key = keyed_jobs.rowid
inner join keyed_elements on first_jobs.element_key = keyed_elements.element_key
order by first_jobs.start_at, first_jobs.job_key
