-- The main cause of each late delivery in words, from the table blamed. Its `kind` is a number of
-- engine.method.causes.Cause, which the parameters name. A closure with no end lasts a day.
-- One row per late delivery that is not for stock.
-- noqa: disable=RF02
with named as (
    select
        keyed_products.product_id,
        keyed_products.job_id,
        blamed.kind,
        blamed.from_at,
        blamed.to_at,
        culprits.job_id as culprit_id,
        culprits.release_at,
        keyed_elements.element_id,
        keyed_elements.calendar_id
    from blamed
    inner join keyed_products on blamed.job_key = keyed_products.job_key and blamed.due = keyed_products.due
    inner join keyed_jobs as culprits on blamed.culprit_key = culprits.rowid
    inner join keyed_elements on blamed.element_key = keyed_elements.element_key
    where not keyed_products.for_stock
),

receipts as (
    select
        allocations.job_id,
        ticks(supplies.available_at) as available_at,
        min(supplies.item_id) as item_id
    from allocations
    inner join supplies on allocations.supply_id = supplies.supply_id
    group by allocations.job_id, ticks(supplies.available_at)
),

closed as (
    select distinct
        named.product_id,
        named.job_id
    from named
    cross join closures
    where
        named.kind = $own_work
        and ticks(closures.from_at) < named.to_at
        and coalesce(ticks(closures.to_at), ticks(closures.from_at) + 86400000000) > named.from_at
        and (
            named.element_id = closures.element_id
            or named.calendar_id = closures.calendar_id
            or (named.calendar_id is not null and closures.calendar_id is null and closures.element_id is null)
        )
)

select
    named.product_id,
    named.job_id,
    case
        when named.kind = $past_due then 'past due'
        when named.kind = $queue then 'queue'
        when named.kind = $pin then 'pin'
        when named.kind = $lead_time and substr(named.element_id, 1, 9) = '(purchase' then 'purchase'
        when named.kind = $lead_time then 'lead time'
        when named.kind = $release and receipts.item_id is not null then 'receipt'
        when closed.job_id is not null then 'closure'
        else 'own work'
    end as cause,
    case
        when named.kind = $queue or closed.job_id is not null then named.element_id
        when named.kind = $pin then named.culprit_id
        when named.kind = $lead_time then job_lots.item_id
        when named.kind = $release then receipts.item_id
    end as cause_id
from named
left join job_lots on named.culprit_id = job_lots.job_id
left join receipts on named.culprit_id = receipts.job_id and named.release_at = receipts.available_at
left join closed on named.product_id = closed.product_id and named.job_id = closed.job_id
order by named.product_id, named.job_id
