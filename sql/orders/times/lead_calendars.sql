-- The calendars of the items' lead times, in the columns that sql/calendars/open_spans.sql reads.
-- One row per calendar.
select
    row_number() over (order by calendar_id) as hours_key,
    calendar_id,
    cast(null as varchar) as own_hours_id
from lead_works
group by calendar_id
