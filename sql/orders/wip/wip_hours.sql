-- The open time of each step that has a started_at or a ready_at, in ticks: how long it could be set up and could work
-- until now, and how long it can still work until its ready_at. `ended_at` is when its whole time was over, if it is.
-- Time in which an unfinished setup waits for its setter does not count.
-- `previous` is sql/orders/wip/wip_stretches.sql.
-- One row per such step that has had any open time, or will have.
with judged as (
    select
        previous.*,
        span_ticks(least(wip_places.whole_time, $longest)) as whole,
        not previous.can_set_up
        and (wip_places.is_unlimited or (not wip_places.has_output and wip_places.started_at is not null))
        and sum(if(previous.can_set_up, previous.to_at - previous.from_at, 0)) over (
            partition by previous.row_id order by previous.from_at
        ) < span_ticks(least(wip_places.setup_time, $longest)) as waits_for_setter
    from previous
    inner join wip_places on previous.row_id = wip_places.row_id
    where previous.can_run
),

stretches as (
    select
        *,
        greatest(least(to_at, $now) - from_at, 0) as past,
        sum(past) over (partition by row_id order by from_at) as worked
    from judged
    where not waits_for_setter
)

select
    row_id,
    cast(sum(if(can_set_up, past, 0)) as bigint) as set_up_for,
    cast(sum(past) as bigint) as worked_for,
    cast(sum(to_at - from_at - past) as bigint) as open_ahead,
    max(to_at) as last_open_at,
    cast(min(from_at + past - (worked - whole)) filter (worked >= whole and past > 0) as bigint) as ended_at
from stretches
group by row_id
