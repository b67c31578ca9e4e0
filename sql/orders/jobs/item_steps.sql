-- The jobs that a lot of each item takes, and the job that ships the item from stock. Where a line ships in
-- parts, there is such a job for each `part`.
-- `share` is the part of a lot's started pieces that reaches the step, and `suffix` what a job's id adds to its lot's.
-- `follows` lists the steps that come before this one. It is null for a step that follows the one before it.
-- Steps that follow each other in that way have the same `branch`.
-- `lot_time` and `piece_time` are estimates for netting: an oven takes one load, and a share of a load for each piece.
-- `previous` is sql/orders/jobs/routed_steps.sql.
-- One row per item and step. Keys follow the flow of work: the deepest items first, and shipping last.
with suffixes as (
    select
        step,
        '/' || rtrim(rtrim(cast(step as varchar), '0'), '.') as suffix
    from routings
    group by step
),

parts as (
    select
        item_id,
        1 as part
    from open_lines
    union
    select
        item_id,
        part
    from chosen_parts
),

steps as (
    select
        previous.* exclude (item_id),  -- noqa: RF02
        item_rules.item_key,
        false as ships,
        suffixes.suffix,
        step_yields.share
    from previous
    inner join item_rules on previous.item_id = item_rules.item_id
    inner join suffixes on previous.step = suffixes.step
    left join step_yields on previous.item_id = step_yields.item_id and previous.step = step_yields.step
    union all by name
    select
        item_key,
        false as ships,
        case when source = 'purchase' then '/buy' else '/make' end as suffix,
        '(' || source || coalesce(': ' || calendar_id, '') || ')' as element_id,
        lead_work as setup_time
    from item_rules
    where source <> 'routing'
    union all by name
    select
        item_rules.item_key,
        true as ships,
        parts.part,
        item_rules.id_part || '/ship' || case when parts.part > 1 then cast(parts.part as varchar) else '' end
            as suffix,
        '(stock)' as element_id
    from item_rules
    inner join parts on item_rules.item_id = parts.item_id
)

select
    cast(row_number() over flow as integer) as step_key,
    item_key,
    step,
    ships,
    part,
    not ships and lag(item_key, 1, 0) over flow <> item_key as is_first,
    not ships and (lead(item_key) over flow <> item_key or lead(ships, 1, true) over flow) as is_last,
    suffix,
    coalesce(share, 1) as share,
    element_id,
    coalesce(setup_time, 0) as setup_time,
    coalesce(run_time, 0) as run_time,
    coalesce(lag, 0) as lag,
    max_lag,
    family,
    batch_capacity is not null as is_oven,
    cast(load_size as double) as load_size,
    nullif(transfer_batch, 0) as transfer_batch,
    cast(if(after = '-', [], string_split(after, ',')) as decimal(18, 6)[]) as follows,
    cast(count(after) over (flow rows unbounded preceding) as integer) as branch,
    coalesce(setup_time, 0) + if(batch_capacity is null, 0, run_time / efficiency) as lot_time,
    coalesce(run_time / efficiency / coalesce(batch_capacity, 1), 0) as piece_time
from steps
window flow as (order by ships, item_key, step, part)
