-- The open time of each step that has a started_at or a ready_at, in ticks: how long it could be set up and could work
-- until now, and how long it can still work until its ready_at. `ended_at` is when its whole time was over, if it is.
-- `previous` is sql/orders/wip/wip_stretches.sql.
-- One row per such step that has had any open time, or will have.
with stretches as (
    select
        previous.*,
        greatest(least(previous.to_at, $now) - previous.from_at, 0) as past,
        span_ticks(least(wip_places.whole_time, $longest)) as whole,
        sum(past) over (partition by previous.row_id order by previous.from_at) as worked
    from previous
    inner join wip_places on previous.row_id = wip_places.row_id
    where previous.can_run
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
