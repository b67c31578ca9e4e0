-- How far a zone's clock is ahead of UTC, at an instant and at the same time on each of the following days.
-- One row per instant.
with instants as (
    select cast($first_at as timestamp) + to_days(day_number) as utc_at
    from generate_series(0, $days) as series (day_number)
)

select
    utc_at,
    date_diff('second', utc_at, timezone($zone, timezone('UTC', utc_at))) as offset_seconds
from instants
