-- One row per job: why it does not start later. A limit holds it if due by free_at, when its element is next open.
with breaks as (
    select
        hours_key,
        close_at,
        lead(ticks(open_at), 1, 9000000000000000000) over (partition by hours_key order by open_at) as reopens_at
    from open_hours
),

placed as materialized (
    select
        schedule.*,
        element_hours.hours_key,
        coalesce('equipment ' || elements.equipment_id, 'element ' || elements.element_id) as machine,
        span_ticks(elements.min_idle) as min_idle,
        schedule.run > 0 and coalesce(elements.min_idle > 0, elements.kind in ('continuous', '2', '3')) as keeps_runs,
        ticks(coalesce(schedule.setup_start_at, schedule.start_at)) as held_at,
        coalesce(breaks.reopens_at, ticks(schedule.finish_at)) as free_at,
        case
            when jobs.remaining is null or $now is null then jobs.fixed_start is not null
            else ticks(schedule.start_at) <= $now
        end as is_frozen
    from schedule
    left join jobs on schedule.job_id = jobs.job_id and (jobs.fixed_start is not null or jobs.remaining is not null)
    inner join elements on schedule.element_id = elements.element_id
    left join element_hours on schedule.element_id = element_hours.element_id and schedule.duration > 0
    left join breaks on element_hours.hours_key = breaks.hours_key and schedule.finish_at = breaks.close_at
),

-- What sets each due_at: a due date, else a successor, else the date that a late product has slipped to.
needs as (
    select distinct on (placed.job_id)
        placed.job_id,
        case
            when products.due = placed.due_at then 'due date'
            when ticks(later.start_at) - span_ticks(coalesce(network.lag, 0)) = ticks(placed.due_at) then 'successor'
            else 'late'
        end as need,
        case when need = 'successor' then later.job_id end as successor,
        case when need <> 'successor' then products.product_id end as product_id,
        need = 'successor' and (later.element_id, later.run) = (placed.element_id, placed.run) as is_inside
    from placed
    left join network on placed.job_id = network.from_job
    left join schedule as later on network.to_job = later.job_id
    left join products on placed.job_id = products.job_id
    order by placed.job_id, list_position(['due date', 'successor'], need), successor, products.due, product_id
),

-- The earliest date that a job aims for, to keep a safety time.
aims as (
    select distinct on (job_id)
        job_id,
        product_id as aimed_for,
        ticks(due) - coalesce(span_ticks(safety_time), $safety_time) as aim
    from products
    where aim < ticks(due)
    order by job_id, aim, due, product_id
),

neighbours as (
    select
        *,
        case when lead(held_at) over on_unit < ticks(due_at) and run > 0 then lead(job_id) over on_unit end as next_job,
        lead(held_at) over on_unit <= free_at and run is not null as is_blocked,
        lead(setup_start_at) over on_unit is not null as changes_over,
        lead(element_id) over on_unit = element_id and lead(run) over on_unit = run as run_goes_on,
        ticks(due_at) <= free_at as is_tight
    from placed
    window on_unit as (partition by machine, unit, run is null order by start_at)
),

pauses as (
    select
        *,
        lead(job_id) over on_unit as resumer,
        lead(held_at) over on_unit as resumes_at
    from placed
    where min_idle > 0 and run is not null
    window on_unit as (partition by element_id, unit order by start_at)
),

shortest_pauses as (
    select
        pauses.job_id,
        pauses.resumer
    from pauses
    left join open_hours as hours
        on
            pauses.hours_key = hours.hours_key
            and pauses.free_at < ticks(hours.close_at) and pauses.resumes_at > ticks(hours.open_at)
    where pauses.resumes_at > pauses.free_at
    group by pauses.job_id, pauses.resumer, pauses.min_idle
    having
        sum(least(ticks(hours.close_at), pauses.resumes_at) - greatest(ticks(hours.open_at), pauses.free_at))
        = pauses.min_idle
),

-- An anchor is held by something outside its run. The jobs after a run's last anchor have to follow it.
judged as (
    select
        needs.*,
        shortest_pauses.resumer,
        neighbours.next_job,
        aims.aimed_for,
        job_changes.change,
        case
            when neighbours.is_frozen then 'frozen'
            when neighbours.is_tight then needs.need
            when aims.aim <= neighbours.free_at then 'safety time'
            when neighbours.is_blocked and neighbours.changes_over then 'changeover'
            when neighbours.is_blocked then 'next job'
            when shortest_pauses.resumer is not null then 'min_idle'
            else 'slack'
        end as own_reason,
        case
            when neighbours.is_frozen or (neighbours.is_tight and needs.is_inside is not true) then neighbours.start_at
            when own_reason = 'safety time' then neighbours.start_at
            when own_reason <> 'slack' and neighbours.run_goes_on is not true then neighbours.start_at
        end as anchor_at,
        neighbours.keeps_runs and neighbours.start_at > max(anchor_at) over in_run as follows,
        arg_max(neighbours.job_id, anchor_at) over in_run as leader
    from neighbours
    inner join needs on neighbours.job_id = needs.job_id
    left join shortest_pauses on neighbours.job_id = shortest_pauses.job_id
    left join aims on neighbours.job_id = aims.job_id
    left join job_changes on neighbours.job_id = job_changes.job_id
    window in_run as (partition by neighbours.element_id, neighbours.run)
)

select
    job_id,
    case
        when follows then 'run' when own_reason = 'slack' and change = 'kept' then 'kept' else own_reason
    end as reason,
    case
        when reason = 'run' then leader
        when reason in ('next job', 'changeover', 'slack', 'kept') and next_job is not null then next_job
        when reason = 'min_idle' then resumer
        when reason not in ('frozen', 'safety time') then successor
    end as other_job,
    case
        when reason = 'safety time' then aimed_for
        when reason in ('due date', 'late', 'slack', 'kept') and other_job is null then product_id
    end as product_id
from judged
