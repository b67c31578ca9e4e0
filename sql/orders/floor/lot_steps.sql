-- The steps of lots and the jobs that ship, with the steps that each follows and the loads that it takes.
-- One row per row of lot_jobs.
with sized as (
    select
        lot_jobs.*,
        lot_jobs.rowid as row_id,
        item_steps.lag,
        item_steps.transfer_batch,
        item_steps.is_first,
        cast(if(lot_jobs.has_started, elements.batch_capacity, item_steps.load_size) as double) as load_size,
        coalesce(
            item_steps.follows,
            [lag(lot_jobs.step_key) over (partition by lot_jobs.position order by lot_jobs.step_key)]
        ) as follows
    from lot_jobs
    inner join item_steps on lot_jobs.step_key = item_steps.step_key
    left join elements on lot_jobs.element_id = elements.element_id
)

select
    *, -- noqa: AM04
    cast(least(greatest(ceil(coalesce(pieces / load_size, 1) - 1e-9), 1), 1e15) as bigint) as loads
from sized
