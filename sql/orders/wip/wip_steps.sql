-- How the steps that are left go on. `previous` is sql/orders/wip/steps_left.sql.
-- A step that has started has its own element and duration: it needs no new setup, and is frozen at now unless it has a
-- `hindrance`. Where more are running than a machine has units, those that started last are taken to hold it.
-- One row per work order and step that it still has to do.
with machines as (
    select
        element_id,
        coalesce('equipment ' || equipment_id, 'element ' || element_id) as machine,
        case when coalesce(kind, '') not in ('unlimited', '1', '4') then coalesce(units, 1) end as units
    from elements
),

placed as (
    select
        previous.*,
        item_rules.item_id,
        item_rules.source,
        item_rules.calendar_id,
        item_steps.step,
        item_steps.setup_time,
        item_steps.run_time,
        item_steps.lag,
        coalesce(previous.started_at <= coalesce($now, $never), false) as has_started,
        previous.step_key = min(previous.step_key) over (partition by previous.wip_key) as is_next,
        case
            when item_rules.source = 'routing' and machines.element_id is not null then machines.element_id
            else item_steps.element_id
        end as running_on
    from previous
    inner join item_rules on previous.item_key = item_rules.item_key
    inner join item_steps on previous.step_key = item_steps.step_key
    left join machines on previous.element_id = machines.element_id
),

timed as (
    select
        placed.*,
        machines.machine,
        machines.units,
        case
            when not placed.is_left then 0
            when not placed.has_started then null
            when placed.source = 'routing' then coalesce(shared_steps.run_time, placed.run_time) * placed.pieces
            -- A lead time in open days is left to its calendar, from its true start.
            when placed.calendar_id is not null then placed.setup_time
            else greatest(placed.setup_time - coalesce($now - placed.started_at, 0) / $unit, 0)
        end as duration
    from placed
    left join machines on placed.running_on = machines.element_id
    left join shared_steps
        on
            placed.item_id = shared_steps.item_id
            and placed.step = shared_steps.step
            and placed.running_on = shared_steps.element_id
),

judged as (
    select
        *,
        case
            when started_at is null then null
            when $now is null then 'no now'
            when not has_started then 'future'
            when not is_next then 'earlier step'
            when
                duration > 0 and units < count(*) filter (has_started and is_next and duration > 0) over (
                    partition by machine order by started_at desc, wip_key asc
                )
                then 'no unit'
        end as hindrance
    from timed
)

select
    wip_key,
    step_key,
    pieces,
    is_begun,
    case when duration is not null then running_on end as element_id,
    duration,
    case
        when has_started and hindrance is null then case when calendar_id is null then $now else started_at end
    end as fixed_at,
    case when hindrance = 'future' then started_at end as release_at,
    case when is_left then lag else 0 end as lag,
    row_id,
    hindrance
from judged
