-- The jobs in the columns of the input table. Setups and sizes are given where the plant has a rule that reads them.
-- One row per job.
with receipts as (
    select
        job_id,
        max(available_at) as available_at
    from lot_takes
    group by job_id
),

listed as (
    select
        lot_loads.row_id,
        lot_loads.number,
        lot_loads.job_id,
        coalesce(own.element_id, lot_loads.element_id) as element_id,
        coalesce(own.duration, lot_loads.duration) as duration,
        greatest(lot_loads.release, receipts.available_at) as release,
        lot_loads.fixed_start,
        lot_loads.family,
        own.setup_time,
        cast(printf('%.13g', lot_loads.pieces) as decimal(38, 12)) as size
    from lot_loads
    left join job_options as own on lot_loads.job_id = own.job_id and own.rank = 1
    left join receipts on lot_loads.job_id = receipts.job_id
    union all by name
    select distinct
        done_id as job_id,
        '(stock)' as element_id,
        0 as duration
    from lot_ends
)

select
    job_id,
    element_id,
    duration,
    release,
    fixed_start,
    family,
    cast(null as double) as remaining,
    if($with_setups, setup_time, null) as setup_time,
    if($with_sizes, size, null) as size
from listed
order by row_id, number, job_id
