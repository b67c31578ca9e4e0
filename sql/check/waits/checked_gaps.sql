-- checked_gaps again, without the waits: gaps in which a resource of either neighbour is closed for a moment, or an
-- element that cannot pause is. These are no pauses.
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
        checked_holds.held_at,
        checked_holds.finish_at,
        checked_holds.element_key as resource_key
    from checked_holds
    inner join schedule on checked_holds.row_id = schedule.rowid
    inner join checked_elements on schedule.element_id = checked_elements.element_id
    where checked_elements.limits_pauses
),

needed as (
    select
        gap_id,
        element_key
    from gaps
    where not can_pause
    union all
    select
        gaps.gap_id,
        holders.resource_key as element_key
    from gaps
    inner join holders
        on gaps.element_key = holders.element_key and gaps.unit = holders.unit and gaps.from_at = holders.finish_at
    union all
    select
        gaps.gap_id,
        holders.resource_key as element_key
    from gaps
    inner join holders
        on gaps.element_key = holders.element_key and gaps.unit = holders.unit and gaps.to_at = holders.held_at
),

waits as (
    select gaps.gap_id
    from gaps
    inner join needed on gaps.gap_id = needed.gap_id
    inner join checked_calendars on needed.element_key = checked_calendars.element_key
    inner join checked_hours as opening
        on
            checked_calendars.hours_key = opening.hours_key
            and gaps.from_at // $width = opening.bucket -- noqa: RF02
            and gaps.from_at >= opening.from_at
            and gaps.from_at < opening.to_at
    inner join checked_hours as closing
        on
            checked_calendars.hours_key = closing.hours_key
            and gaps.to_at // $width = closing.bucket -- noqa: RF02
            and gaps.to_at >= closing.from_at
            and gaps.to_at < closing.to_at
    where
        closing.worked + closing.is_open * (gaps.to_at - closing.from_at)
        - opening.worked - opening.is_open * (gaps.from_at - opening.from_at) < gaps.to_at - gaps.from_at
)

select
    element_key,
    freed_at,
    held_at,
    unit,
    is_overlap
from checked_gaps
where rowid not in (select waits.gap_id from waits)
