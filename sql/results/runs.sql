-- One row per unbroken run.
with totals as (
    select
        element_key,
        run,
        min(unit) as unit,
        min(start_at) as start_at,
        max(finish_at) as finish_at,
        count(*) as jobs,
        sum(span(due - finish_at)) as earliness,
        nullif(min(is_optimal), -1) as is_optimal,
        nullif(min(excess), -1) as excess
    from placed
    where run > 0
    group by element_key, run
)

select
    keyed_elements.element_id,
    cast(totals.unit as integer) as unit,
    cast(totals.run as integer) as run,
    moment(totals.start_at) as start_at,
    moment(totals.finish_at) as finish_at,
    totals.jobs,
    cast(totals.earliness as decimal(38, 6)) as earliness,
    totals.is_optimal = 1 as edd_is_optimal,
    span(totals.excess) as edd_excess_bound
from totals
inner join keyed_elements on totals.element_key = keyed_elements.element_key
order by totals.element_key, totals.run
