-- The hours of the elements, and of the items' lead times, in the columns that sql/calendars/open_spans.sql reads.
-- One row per element, and per calendar of a lead time.
select
    element_id,
    hours_key,
    calendar_id,
    own_hours_id
from keyed_elements
union all
select
    null as element_id,
    (select count(*) from keyed_elements) + row_number() over (order by lead_works.calendar_id) as hours_key,
    lead_works.calendar_id,
    null as own_hours_id
from lead_works
group by lead_works.calendar_id
