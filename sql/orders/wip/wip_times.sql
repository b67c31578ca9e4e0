-- The time that each step of an open work order has left, in the plant's time unit, and when a step ended.
-- A running step with no pieces done keeps the rest of its setup. On an unlimited element or in an oven, it keeps the
-- rest of its whole time. A ready_at that is still to come takes the place of these estimates.
-- `estimate` is the most that the routing leaves, whatever is promised.
-- `run_left` is at an efficiency of 100%, as the duration of a job is.
-- One row per work order and step.
with measured as (
    select
        wip_places.*,
        wip_places.is_left
        and coalesce(wip_places.started_at <= coalesce($now, $never), wip_places.ready_at is not null) as is_running,
        coalesce(wip_places.ready_at > $now and coalesce(wip_places.started_at <= $now, true), false) as is_promised,
        coalesce(wip_hours.set_up_for, 0) / $unit as set_up_for,
        coalesce(wip_hours.worked_for, 0) / $unit as worked_for,
        coalesce(wip_hours.open_ahead, 0) / $unit as open_ahead,
        (wip_places.ready_at - greatest(wip_hours.last_open_at, $now)) / $unit as closed_before_ready,
        case
            when wip_places.ready_at <= $now and not wip_places.is_left then wip_places.ready_at
            when wip_places.started_at > $now then $now
            when wip_places.started_at is null then planned_ends.ended_at
            when wip_places.whole_time = 0 then wip_places.started_at
            else greatest(wip_hours.ended_at, planned_ends.ended_at)
        end as known_end
    from wip_places
    left join wip_hours on wip_places.row_id = wip_hours.row_id
    left join planned_ends on wip_places.row_id = planned_ends.row_id
),

estimated as (
    select
        *,
        case
            when not is_unlimited and (has_output or started_at is null or $now is null) then 0
            else greatest(setup_time - set_up_for, 0)
        end as setup_estimate,
        case
            when has_output or not (is_unlimited or is_oven) then run_time
            else greatest(run_time - greatest(worked_for - setup_time, 0) * efficiency, 0)
        end as run_estimate,
        is_promised and is_running and whole_time > 0 as works_until_ready
    from measured
),

timed as (
    select
        *,
        if(works_until_ready, least(setup_estimate, open_ahead), setup_estimate) as setup_left
    from estimated
)

select
    * exclude (set_up_for, worked_for, open_ahead, setup_estimate, run_estimate),  -- noqa: AM04
    setup_left + if(is_oven, whole_time, run_estimate) as estimate,
    if(works_until_ready, (open_ahead - setup_left) * efficiency, run_estimate) as run_left
from timed
