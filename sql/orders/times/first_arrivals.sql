-- When a purchase for stock arrives if it is ordered now and its lead time counts open days. No sooner date can be met,
-- and any later one would put the order off again each morning. lead_spans has the open spans of lead_calendars.
-- One row per such purchase.
with from_now as (
    select
        lead_calendars.calendar_id,
        greatest(lead_spans.open_at, $now) as opens_at,
        coalesce(sum(least(lead_spans.close_at, $far) - greatest(lead_spans.open_at, $now)) over (
            partition by lead_spans.hours_key order by lead_spans.open_at
            rows between unbounded preceding and 1 preceding
        ), 0) as worked
    from lead_spans
    inner join lead_calendars on lead_spans.hours_key = lead_calendars.hours_key
    where lead_spans.close_at > $now
),

bought as (
    select
        lot_sizes.lot_key,
        item_rules.calendar_id,
        span_ticks(least(item_rules.lead_work, $longest)) as work
    from lot_sizes
    inner join item_rules on lot_sizes.item_key = item_rules.item_key
    where lot_sizes.is_for_stock and item_rules.source = 'purchase'
)

select
    bought.lot_key,
    cast(from_now.opens_at + bought.work - from_now.worked as bigint) as sure_at
from bought
asof join from_now on bought.calendar_id = from_now.calendar_id and bought.work > from_now.worked
