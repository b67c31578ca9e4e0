-- checked_gaps again, without the waits: gaps in which the element is open but a resource of either neighbour is not,
-- and gaps in which an element that cannot pause is closed. These are no pauses.
-- One row per pair of neighbours that is left.
with gaps as (
    select
        checked_gaps.rowid as gap_id,
        checked_gaps.element_key,
        checked_gaps.unit,
        checked_elements.can_pause,
        ticks(checked_gaps.freed_at) as from_at,
        ticks(checked_gaps.held_at) as to_at
    from checked_gaps
    inner join checked_elements on checked_gaps.element_key = checked_elements.element_key
    where not checked_gaps.is_overlap
),

holders as (
    select
        checked_elements.element_key,
        schedule.unit,
        crew_keys.setup_key,
        ticks(least(schedule.setup_start_at, schedule.start_at)) as held_at,
        ticks(schedule.finish_at) as finish_at
    from crew_keys
    inner join schedule on crew_keys.row_id = schedule.rowid
    inner join checked_elements on schedule.element_id = checked_elements.element_id
    where checked_elements.limits_pauses
),

needed as (
    select
        gaps.gap_id,
        checked_calendars.hours_key,
        1 as is_own
    from gaps
    inner join checked_calendars on gaps.element_key = checked_calendars.element_key
    union all
    select
        gaps.gap_id,
        holders.setup_key as hours_key,
        0 as is_own
    from gaps
    inner join holders
        on gaps.element_key = holders.element_key and gaps.unit = holders.unit and gaps.from_at = holders.finish_at
    union all
    select
        gaps.gap_id,
        holders.setup_key as hours_key,
        0 as is_own
    from gaps
    inner join holders
        on gaps.element_key = holders.element_key and gaps.unit = holders.unit and gaps.to_at = holders.held_at
),

measured as (
    select
        gaps.gap_id,
        gaps.can_pause,
        needed.is_own,
        gaps.to_at - gaps.from_at
        - (closing.worked + closing.is_open * (gaps.to_at - closing.from_at))
        + (opening.worked + opening.is_open * (gaps.from_at - opening.from_at)) as closed_ticks
    from gaps
    inner join needed on gaps.gap_id = needed.gap_id
    inner join checked_hours as opening
        on
            needed.hours_key = opening.hours_key
            and gaps.from_at // $width = opening.bucket -- noqa: RF02
            and gaps.from_at >= opening.from_at
            and gaps.from_at < opening.to_at
    inner join checked_hours as closing
        on
            needed.hours_key = closing.hours_key
            and gaps.to_at // $width = closing.bucket -- noqa: RF02
            and gaps.to_at >= closing.from_at
            and gaps.to_at < closing.to_at
),

waits as (
    select gap_id
    from measured
    group by gap_id
    having max(closed_ticks) > max(case when can_pause then is_own * closed_ticks else 0 end)
)

select
    element_key,
    freed_at,
    held_at,
    unit,
    is_overlap
from checked_gaps
where rowid not in (select waits.gap_id from waits)
