-- One row per open span of one set of hours, in order.
select
    ticks(open_at) as opens,
    ticks(close_at) as closes
from open_hours
where hours_key = $hours_key
order by opens
