-- Lead times in open days, as working time on their calendar. Where days differ in length, the longest run of that many
-- counts, so that it is never cut short. It is a minute at least, as a job of no duration ignores closed time.
-- One row per item with a calendar.
with leads as (
    select distinct
        items.calendar_id,
        open_weeks.day_lengths,
        coalesce(items.lead_time, 0) as lead_time,
        round(coalesce(items.lead_time, 0) * $unit_seconds / 86400, 9) as days,
        length(open_weeks.day_lengths) as week
    from items
    inner join open_weeks on items.calendar_id = open_weeks.calendar_id
),

runs as (
    select
        *,
        cast(floor(days) as bigint) % week as odd_days,
        unnest(range(1, week + 1)) as first_day
    from leads
),

works as (
    select
        calendar_id,
        lead_time,
        max(
            floor(days / week) * list_sum(day_lengths)
            + coalesce(list_sum(list_slice(day_lengths || day_lengths, first_day, first_day + odd_days - 1)), 0)
            + (days - floor(days)) * list_max(day_lengths)
        ) as work
    from runs
    group by calendar_id, lead_time
)

select
    items.item_id,
    items.calendar_id,
    greatest(works.work, 60 / $unit_seconds) as work
from items
inner join works on items.calendar_id = works.calendar_id and coalesce(items.lead_time, 0) = works.lead_time
