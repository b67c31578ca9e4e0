-- The purchases and receipts that make an order late. Such a one comes last among all that the order waits for, and the
-- order is late by more than it lies unused. If it lies unused for even longer than that rest, in open time, then it is
-- a queue that holds the order back. `behind` is how much sooner it had to come.
-- One row per such purchase or receipt.
with arrivals as (
    select
        feeds.lot_id,
        feeds.supply_id,
        feeds.element_id,
        feeds.taken_at,
        late_takers.late,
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
        arrivals.late - (arrivals.taken_at - arrivals.arrives_at) as behind
    from arrivals
    left join lots on arrivals.lot_id = lots.lot_id
    left join element_hours on arrivals.element_id = element_hours.element_id
    where
        arrivals.place = 1
        and (arrivals.supply_id is not null or lots.source = 'purchase')
        and arrivals.late > arrivals.taken_at - arrivals.arrives_at
),

unused as (
    select
        suspects.lot_id,
        suspects.supply_id,
        suspects.behind,
        case
            when suspects.hours_key is null then suspects.taken_at - suspects.arrives_at
            when count(open_hours.hours_key) = 0 then 0
            else sum(
                least(ticks(open_hours.close_at), suspects.taken_at)
                - greatest(ticks(open_hours.open_at), suspects.arrives_at)
            )
        end as open_time
    from suspects
    left join open_hours
        on
            suspects.hours_key = open_hours.hours_key
            and ticks(open_hours.close_at) > suspects.arrives_at
            and ticks(open_hours.open_at) < suspects.taken_at
    group by
        suspects.lot_id, suspects.supply_id, suspects.behind, suspects.hours_key, suspects.arrives_at, suspects.taken_at
)

select
    lot_id,
    supply_id,
    max(behind) as behind
from unused
where open_time <= behind
group by lot_id, supply_id
