-- No batch is begun before it is finished and the lag has passed. The first is begun at the later job's start.
-- While neither job has a break, batches follow evenly but for a short last one, so three of them prove all.
-- One row per link that is broken, with a batch that shows it.
with taking as (
    select
        link_id,
        first_batch,
        last_batch,
        origin_at,
        batch_ticks
    from checked_stretches
    where side = 'takes'
    union all
    select
        link_id,
        1 as first_batch,
        1 as last_batch,
        to_start_at as origin_at,
        0 as batch_ticks
    from checked_transfers
),

samples as (
    select
        giving.link_id,
        giving.run_ticks,
        giving.origin_at as giving_at,
        giving.batch_ticks as giving_ticks,
        taking.origin_at as taking_at,
        taking.batch_ticks as taking_ticks,
        greatest(
            giving.first_batch, taking.first_batch, least(giving.last_batch, taking.last_batch) - steps.back
        ) as batch
    from checked_stretches as giving
    inner join taking on giving.link_id = taking.link_id
    cross join (values (0), (1), ($never)) as steps (back)
    where
        giving.side = 'gives'
        and greatest(giving.first_batch, taking.first_batch) <= least(giving.last_batch, taking.last_batch)
),

timed as (
    select
        link_id,
        batch,
        giving_at + least(run_ticks, cast(floor(batch * giving_ticks) as bigint)) as finished_at,
        taking_at + cast(ceil((batch - 1) * taking_ticks) as bigint) as begun_at
    from samples
    union all
    select
        link_id,
        1 as batch,
        from_finish_at as finished_at,
        to_start_at as begun_at
    from checked_transfers
    where batches = 1
),

broken as (
    select
        links.from_job,
        links.to_job,
        links.batches,
        links.lag_ticks,
        min(timed.batch) as batch
    from timed
    inner join checked_transfers as links on timed.link_id = links.link_id
    where timed.begun_at < timed.finished_at + links.lag_ticks
    group by links.from_job, links.to_job, links.batches, links.lag_ticks
)

select
    from_job,
    to_job,
    batch,
    batches,
    case when batches = 1 then 'whole_lot' else 'runs_dry' end as fault,
    count(*) over (partition by true) as faults
from broken
order by from_job, to_job, batches, batch
