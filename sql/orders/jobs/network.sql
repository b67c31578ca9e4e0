-- Each step leads to the steps that follow it, and a lot's last job to every job that waits for the lot. With a
-- transfer_batch, the two steps overlap, and a load waits only for the loads that its own pieces were in.
-- A job LOT/done may wait, so a max_lag counts from each job that leads to it.
-- One row per link.
with from_loads as (
    select
        step_links.to_row,
        earlier.rowid as from_row,
        earlier.job_id,
        earlier.lag,
        earlier.max_lag,
        earlier.transfer_share,
        (earlier.number - 1) * earlier.load_share as first_part,
        earlier.number * earlier.load_share as last_part
    from lot_jobs as earlier
    inner join step_links on earlier.rowid - (earlier.number - 1) = step_links.from_row
),

within_lots as (
    select
        from_loads.job_id as from_job,
        later.job_id as to_job,
        from_loads.lag,
        from_loads.max_lag,
        -- Rounded up, so that a third makes three batches.
        cast(ceil(from_loads.transfer_share * 1e12 * (1 - 1e-15)) / 1e12 as decimal(18, 12)) as transfer_share
    from lot_jobs as later
    inner join from_loads on later.rowid - (later.number - 1) = from_loads.to_row
    where
        from_loads.transfer_share is null
        or (
            from_loads.first_part < later.number * later.load_share - 1e-12
            and (later.number - 1) * later.load_share < from_loads.last_part - 1e-12
        )
    order by from_loads.from_row, later.rowid
)

select
    from_job,
    to_job,
    lag,
    transfer_share,
    max_lag
from within_lots
union all
select
    job_id as from_job,
    done_id as to_job,
    lag,
    null as transfer_share,
    max_lag
from lot_ends
union all
select
    from_job,
    job_id as to_job,
    lag,
    null as transfer_share,
    if(ends_with(from_job, '/done'), null, max_lag) as max_lag
from awaited_takes
where from_job is not null
union all
select
    lot_ends.job_id as from_job,
    awaited_takes.job_id as to_job,
    0 as lag,
    null as transfer_share,
    awaited_takes.max_lag
from awaited_takes
inner join lot_ends on awaited_takes.from_job = lot_ends.done_id
where awaited_takes.max_lag is not null
