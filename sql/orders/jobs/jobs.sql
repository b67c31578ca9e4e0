-- The jobs in the columns of the input table. A job is released when the last receipt that it waits for arrives.
-- Setups and sizes are given where the plant has a rule that reads them.
-- One row per job.
with receipts as (
    select
        job_id,
        max(available_at) as available_at
    from awaited_takes
    where available_at is not null
    group by job_id
),

listed as (
    select
        lot_jobs.rowid as position,
        lot_jobs.job_id,
        coalesce(own.element_id, lot_jobs.element_id) as element_id,
        coalesce(own.duration, lot_jobs.duration) as duration,
        lot_jobs.release,
        lot_jobs.fixed_start,
        lot_jobs.family,
        case when lot_jobs.step is not null then coalesce(own.setup_time, lot_jobs.setup_time) end as setup_time,
        lot_jobs.size
    from lot_jobs
    left join job_options as own on lot_jobs.rowid = own.row_id and own.rank = 1
    union all by name
    select
        (select count(*) from lot_jobs) + line_ends.rowid as position,
        line_ends.job_id,
        '(stock)' as element_id,
        0 as duration
    from line_ends
    where line_ends.ships
    union all by name
    select
        $never + min(rowid) as position,
        done_id as job_id,
        '(stock)' as element_id,
        0 as duration
    from lot_ends
    group by done_id
)

select
    listed.job_id,
    listed.element_id,
    listed.duration,
    greatest(listed.release, receipts.available_at) as release,
    listed.fixed_start,
    listed.family,
    cast(null as double) as remaining,
    if($with_setups, listed.setup_time, null) as setup_time,
    if($with_sizes, cast(printf('%.13g', listed.size) as decimal(38, 12)), null) as size
from listed
left join receipts on listed.job_id = receipts.job_id
order by listed.position
