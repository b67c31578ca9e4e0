-- The jobs of the open work orders. `previous` is sql/orders/wip/wip_times.sql.
-- A running step has its own element and duration, and is frozen at now unless it has a `hindrance`.
-- A step with a promised end is one job, however many loads it has left.
-- A finished step stays, as a job of no duration that is frozen where it ended, for as long as its lag lasts. With no
-- time known, it ended at now. A work order with nothing left keeps its last step.
-- A finished step stays in the same way while a max_lag counts from its end, or while the lot stays in a resource that
-- was taken at that step or before.
-- One row per work order and such step.
with stays as (
    select
        holders.wip_key,
        holders.step_key as from_key,
        max(ends.step_key) as until_key
    from previous as holders
    inner join item_steps on holders.step_key = item_steps.step_key
    inner join step_holds on holders.item_id = step_holds.item_id and item_steps.step = step_holds.step
    inner join previous as ends on holders.wip_key = ends.wip_key
    inner join item_steps as end_steps on ends.step_key = end_steps.step_key
    where step_holds.is_stay and (step_holds.until_used or (ends.is_left and end_steps.step = step_holds.until_step))
    group by holders.wip_key, holders.step_key
),

perishable as (
    select component_id as item_id from bom
    where max_lag is not null
),

lagged as (
    select
        previous.*,
        item_steps.is_last,
        previous.is_left or not previous.is_passed as has_max_lag,
        not previous.is_left and $now is not null and (
            (not previous.is_passed and item_steps.max_lag is not null)
            or (item_steps.is_last and item_rules.real_id in (select perishable.item_id from perishable))
            or exists (
                from stays
                where stays.wip_key = previous.wip_key and previous.step_key between stays.from_key and stays.until_key
            )
        ) as is_tethered,
        not previous.works_until_ready and (
            not previous.is_left
            or (previous.is_running and previous.is_unlimited and previous.setup_left + previous.run_left = 0)
        ) as is_over,
        case
            when not previous.is_left and (previous.is_passed or previous.row_id is null) then 0
            when previous.works_until_ready then item_steps.lag + previous.closed_before_ready
            when previous.is_promised then (previous.ready_at - $now) / $unit
            else item_steps.lag
        end as lag
    from previous
    inner join item_steps on previous.step_key = item_steps.step_key
    inner join item_rules on previous.item_key = item_rules.item_key
),

judged as (
    select
        *,
        if(is_over and not is_promised, coalesce(known_end, $now), $now) as goes_on_at,
        $now - span_ticks(least(lag, $longest)) as one_lag_ago,
        not is_left and lag > 0 and coalesce(goes_on_at > one_lag_ago, false) as is_in_lag,
        case
            when not is_left or (started_at is null and not is_running) then null
            when $now is null then 'no now'
            when not is_running then 'future'
            when not is_next then 'earlier step'
        end as hindrance
    from lagged
),

frozen as (
    select
        *,
        case
            when is_next and (is_running or is_in_lag) and $now is not null then greatest(goes_on_at, one_lag_ago)
            when is_next and is_tethered then goes_on_at
        end as own_fixed_at
    from judged
)

select
    wip_key,
    step_key,
    row_id,
    if(works_until_ready, least(pieces, load_size), pieces) as pieces,
    quantity,
    is_begun or not is_left as has_materials,
    case when is_running or not is_left then element_id end as element_id,
    case when is_running then setup_left + run_left when not is_left then 0 end as duration,
    estimate,
    case when is_running then setup_left when not is_left then 0 end as setup_time,
    load_size,
    case
        when is_tethered and not is_in_lag and own_fixed_at is not null
            then min(own_fixed_at) over (partition by wip_key order by step_key desc)
        else own_fixed_at
    end as fixed_at,
    case when hindrance = 'future' then started_at end as release_at,
    if(is_left or is_in_lag, lag, 0) as lag,
    is_in_lag and known_end is null and started_at is null and not is_promised as is_end_unknown,
    hindrance,
    cast(null as bigint) as holder_row_id,
    has_max_lag
from frozen
qualify is_left or is_in_lag or is_tethered or (is_last and not bool_or(is_left) over (partition by wip_key))
