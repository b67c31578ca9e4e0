-- One row per open span that the plan's days meet.
select
    cast(hours_key as integer) as hours_key,
    moment(greatest(open_at, $first_at)) as open_at,
    moment(least(close_at, $last_at)) as close_at
from open_spans
where close_at > $first_at and open_at < $last_at
order by hours_key, open_at
