-- The time from a step's started_at to now, or on to its ready_at, cut wherever something that it needs opens or
-- closes. A step needs its element and each resource, and of a role any one member. wip_spans has the open spans.
-- One row per step that has either time, and stretch.
with steps as (
    select
        *,
        least(started_at, $now) as since,
        greatest(ready_at, $now) as until
    from wip_places
    where started_at is not null or ready_at is not null
),

members as (
    select
        steps.row_id,
        'element' as need,
        false as is_for_setup,
        coalesce(calendars.hours_key, leads.hours_key, 0) as hours_key
    from steps
    left join wip_calendars as calendars on steps.element_id = calendars.element_id
    left join wip_calendars as leads on steps.lead_calendar_id = leads.calendar_id and leads.element_id is null
    union all
    select
        steps.row_id,
        coalesce('role ' || step_holds.role, 'row ' || step_holds.row_id) as need,
        bool_and(coalesce(step_holds.during = 'setup', false)) over (partition by steps.row_id, need)
            as is_for_setup,
        wip_calendars.hours_key
    from steps
    inner join item_steps on steps.step_key = item_steps.step_key
    inner join step_holds on steps.item_id = step_holds.item_id and item_steps.step = step_holds.step
    inner join wip_calendars on step_holds.element_id = wip_calendars.element_id
),

-- Each need has a row at both ends of the time, even if none of its members opens.
edges as (
    select
        members.row_id,
        members.need,
        members.is_for_setup,
        unnest([greatest(wip_spans.open_at, steps.since), least(wip_spans.close_at, steps.until)]) as time_at,
        unnest([1, -1]) as change
    from members
    inner join steps on members.row_id = steps.row_id
    inner join wip_spans
        on
            members.hours_key = wip_spans.hours_key
            and steps.since < wip_spans.close_at
            and steps.until > wip_spans.open_at
    union all
    select
        members.row_id,
        members.need,
        members.is_for_setup,
        unnest([steps.since, steps.until]) as time_at,
        cast(members.hours_key = 0 as integer) * unnest([1, -1]) as change
    from members
    inner join steps on members.row_id = steps.row_id
),

needs_closed as (
    select
        row_id,
        need,
        is_for_setup,
        time_at,
        cast(sum(sum(change)) over (partition by row_id, need order by time_at) = 0 as integer) as is_closed
    from edges
    group by row_id, need, is_for_setup, time_at
),

closings as (
    select
        row_id,
        is_for_setup,
        time_at,
        is_closed - lag(is_closed, 1, 0) over (partition by row_id, need order by time_at) as change
    from needs_closed
)

select
    row_id,
    time_at as from_at,
    lead(time_at) over in_time as to_at,
    sum(sum(change)) over in_time = 0 as can_set_up,
    sum(sum(if(is_for_setup, 0, change))) over in_time = 0 as can_run
from closings
group by row_id, time_at
window in_time as (partition by row_id order by time_at)
qualify to_at is not null
