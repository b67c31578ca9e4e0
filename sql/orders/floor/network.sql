-- Each step leads to those that follow it, and a lot's last job to every job that takes from it. With a transfer_batch,
-- the two steps overlap, and a load waits only for the loads that its own pieces were in.
-- One row per link.
with links as (
    select
        earlier.job_id as from_job,
        later.job_id as to_job,
        lot_links.lag,
        -- Rounded up, so that a third makes three batches.
        cast(ceil(lot_links.share * 1e12 * (1 - 1e-15)) / 1e12 as decimal(18, 12)) as transfer_share
    from lot_links
    inner join lot_loads as earlier on lot_links.from_row = earlier.row_id
    inner join lot_loads as later on lot_links.to_row = later.row_id
    where
        lot_links.share is null
        or (earlier.first_part < later.last_part - 1e-12 and later.first_part < earlier.last_part - 1e-12)
    order by earlier.row_id, earlier.number, later.row_id, later.number
)

select
    from_job,
    to_job,
    lag,
    transfer_share
from links
union all
select
    job_id as from_job,
    done_id as to_job,
    lag,
    null as transfer_share
from lot_ends
union all
select
    from_job,
    job_id as to_job,
    lag,
    null as transfer_share
from lot_takes
where from_job is not null
