-- What is reported of each step of each open work order. `previous` is sql/check/materials/given/checked_reports.sql.
-- `share` is the part of the started pieces that reaches the step, and `step_yield` the part of those that is good.
-- One row per work order and step.
with steps as (
    select
        item_id,
        step,
        '/' || rtrim(rtrim(cast(step as varchar), '0'), '.') as suffix,
        exp(sum(ln(coalesce(min(yield), 1))) over (partition by item_id order by step)) / coalesce(min(yield), 1)
            as share,
        cast(coalesce(min(yield), 1) as double) as step_yield,
        span_ticks(least(coalesce(max(lag), 0), $longest)) as lag,
        lag(step) over (partition by item_id order by step) as before
    from checked_routings
    where real_id in (select wip.item_id from wip)
    group by item_id, step
    union all
    select distinct
        item_id,
        0 as step,
        if(item_id in (select bom.parent_id from bom), '/make', '/buy') as suffix,
        1 as share,
        1 as step_yield,
        0 as lag,
        null as before
    from wip
    where
        item_id not in (select routings.item_id from routings)
        and (item_id in (select bom.parent_id from bom) or item_id in (select items.item_id from items))
),

paired as (
    select
        reports.* exclude (step),  -- noqa: RF02
        steps.* exclude (item_id),  -- noqa: RF02
        reports.step = steps.step as is_own,
        least(reports.step, reports.last_step) <= steps.step as is_reached,
        reports.step > coalesce(steps.before, -1e12) as is_past_the_one_before
    from previous as reports
    inner join steps on reports.item_id = steps.item_id
)

select
    work_order_id,
    item_id,
    quantity,
    step,
    suffix,
    share,
    step_yield,
    lag,
    coalesce(max(received), 0) as received,
    coalesce(max(done) filter (is_own), 0) as done,
    max(scrapped) filter (is_own) as scrapped,
    max(started_at) filter (is_own) as started_at,
    max(ready_at) filter (is_own) as ready_at,
    bool_or(is_own and has_closed_status) as is_closed,
    bool_or(is_own and coalesce(
        done > 0 or scrapped > 0 or has_closed_status or started_at <= coalesce($now, $never)
        or (started_at is null and ready_at is not null),
        false
    )) as is_begun,
    bool_or(is_reached and is_past_the_one_before) as is_reported,
    bool_or(is_reached) as is_reached
from paired
group by work_order_id, item_id, quantity, step, suffix, share, step_yield, lag
