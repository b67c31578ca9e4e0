-- The purchases and receipts that make an order late. Such a one cannot be there at now, and comes last among all that
-- the order waits for. The order is also late by more than it lies unused.
-- If that wait is more than half of the lateness, both on the clock and in open time, a queue holds the order back.
-- `behind` is how much sooner it had to come: the order's lateness is counted back from its use in the open time of the
-- element that takes it, or else on the clock.
-- One row per such purchase or receipt.
with arrivals as (
    select
        feeds.lot_id,
        feeds.supply_id,
        feeds.element_id,
        feeds.taken_at,
        late_takers.late,
        late_takers.due_at,
        coalesce(lot_readiness.ready_at, feeds.available_at) as arrives_at,
        rank() over (
            partition by feeds.taker_id, feeds.is_line
            order by coalesce(lot_readiness.ready_at, feeds.available_at) + feeds.lag + feeds.rest desc nulls last
        ) as place
    from feeds
    inner join late_takers on feeds.taker_id = late_takers.taker_id and feeds.is_line = late_takers.is_line
    left join lot_readiness on feeds.lot_id = lot_readiness.lot_id
),

suspects as (
    select distinct
        arrivals.lot_id,
        arrivals.supply_id,
        element_hours.hours_key,
        arrivals.arrives_at,
        arrivals.taken_at,
        arrivals.due_at,
        arrivals.due_at + arrivals.late as finish_at,
        arrivals.late - (arrivals.taken_at - arrivals.arrives_at) as behind
    from arrivals
    left join lots on arrivals.lot_id = lots.lot_id
    left join element_hours on arrivals.element_id = element_hours.element_id
    where
        arrivals.place = 1
        and (arrivals.supply_id is not null or lots.source = 'purchase')
        and arrivals.arrives_at > coalesce($now, -$never)
        and arrivals.late > arrivals.taken_at - arrivals.arrives_at
),

spans as (
    select
        hours_key,
        ticks(open_at) as opens_at,
        ticks(close_at) as closes_at,
        ticks(close_at) - ticks(open_at) as length,
        sum(ticks(close_at) - ticks(open_at)) over (partition by hours_key order by open_at) as worked
    from open_hours
),

in_open_time as (
    select
        suspects.lot_id,
        suspects.supply_id,
        suspects.hours_key,
        suspects.arrives_at,
        suspects.behind,
        suspects.taken_at - suspects.arrives_at as wait,
        sum(least(greatest(suspects.arrives_at - spans.opens_at, 0), spans.length)) as arrives,
        sum(least(greatest(suspects.taken_at - spans.opens_at, 0), spans.length)) as taken,
        sum(least(greatest(suspects.finish_at - spans.opens_at, 0), spans.length))
        - sum(least(greatest(suspects.due_at - spans.opens_at, 0), spans.length)) as late,
        min(spans.opens_at) <= suspects.due_at as is_known
    from suspects
    left join spans on suspects.hours_key = spans.hours_key
    group by
        suspects.lot_id, suspects.supply_id, suspects.hours_key, suspects.arrives_at, suspects.behind,
        suspects.taken_at, suspects.due_at, suspects.finish_at
),

judged as (
    select
        timed.lot_id,
        timed.supply_id,
        coalesce(timed.arrives_at - spans.closes_at + spans.worked - timed.taken + timed.late, timed.behind) as behind
    from in_open_time as timed
    left join spans
        on
            timed.hours_key = spans.hours_key
            and timed.is_known
            and timed.taken - timed.late < timed.arrives
            and timed.taken - timed.late >= spans.worked - spans.length
            and timed.taken - timed.late < spans.worked
    where
        timed.wait <= timed.behind
        or (timed.hours_key is not null and 2 * (timed.taken - timed.arrives) <= timed.late)
)

select
    lot_id,
    supply_id,
    cast(max(behind) as bigint) as behind
from judged
group by lot_id, supply_id
