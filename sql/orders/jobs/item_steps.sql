-- The jobs that a lot of each item takes, and the job that ships the item from stock.
-- Of a step's alternatives the quickest per piece is the job's own element.
-- `share` is the part of a lot's started pieces that reaches the step, and `suffix` what a job's id adds to its lot's.
-- One row per item and step. Keys follow the flow of work: the deepest items first, and shipping last.
with routed as (
    select
        item_id,
        step,
        element_id,
        setup_time,
        run_time,
        lag,
        family
    from routings
    where rowid not in (select shared_steps.row_id from shared_steps)
    union all
    select
        item_id,
        step,
        element_id,
        setup_time,
        run_time,
        max(lag) over (partition by item_id, step) as lag,
        max(family) over (partition by item_id, step) as family
    from shared_steps
    qualify row_number() over (partition by item_id, step order by run_time, setup_time, element_id) = 1
),

suffixes as (
    select
        step,
        '/' || rtrim(rtrim(cast(step as varchar), '0'), '.') as suffix
    from routings
    group by step
),

steps as (
    select
        item_rules.item_key,
        false as ships,
        routed.step,
        suffixes.suffix,
        step_yields.share,
        routed.element_id,
        routed.setup_time,
        routed.run_time,
        routed.lag,
        routed.family
    from routed
    inner join item_rules on routed.item_id = item_rules.item_id
    inner join suffixes on routed.step = suffixes.step
    left join step_yields on routed.item_id = step_yields.item_id and routed.step = step_yields.step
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
        item_key,
        true as ships,
        id_part || '/ship' as suffix,
        '(stock)' as element_id
    from item_rules
    where item_id in (select open_lines.item_id from open_lines)
)

select
    cast(row_number() over flow as integer) as step_key,
    item_key,
    step,
    ships,
    not ships and lag(item_key, 1, 0) over flow <> item_key as is_first,
    not ships and (lead(item_key) over flow <> item_key or lead(ships) over flow) as is_last,
    suffix,
    coalesce(share, 1) as share,
    element_id,
    coalesce(setup_time, 0) as setup_time,
    coalesce(run_time, 0) as run_time,
    coalesce(lag, 0) as lag,
    family
from steps
window flow as (order by ships, item_key, step)
