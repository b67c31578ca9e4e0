-- The jobs that a lot of each item takes, and the job that ships the item from stock.
-- Of a step's alternatives the quickest per piece is the job's own element.
-- One row per item and step. Keys follow the flow of work: the deepest items first, and shipping last.
with routed as (
    select
        item_id,
        step,
        element_id,
        coalesce(setup_time, 0) as setup_time,
        run_time,
        max(lag) over (partition by item_id, step) as lag,
        max(family) over (partition by item_id, step) as family
    from routings
    qualify row_number() over (
        partition by item_id, step order by run_time, coalesce(routings.setup_time, 0), element_id
    ) = 1
),

steps as (
    select
        item_id,
        step,
        rtrim(rtrim(cast(step as varchar), '0'), '.') as name,
        element_id,
        setup_time,
        run_time,
        lag,
        family
    from routed
    union all by name
    select
        item_id,
        case when source = 'purchase' then 'buy' else 'make' end as name,
        '(' || source || ')' as element_id,
        lead_time as setup_time
    from item_rules
    where source <> 'routing'
    union all by name
    select distinct item_id, 'ship' as name, '(stock)' as element_id
    from orders
)

select
    cast(row_number() over (
        order by steps.name = 'ship', item_rules.level desc, item_rules.item_key asc, steps.step asc
    ) as integer) as step_key,
    item_rules.item_key,
    steps.step,
    steps.name = 'ship' as ships,
    steps.name <> 'ship' and row_number() over in_lot = 1 as is_first,
    steps.name <> 'ship' and lead(steps.name) over in_lot is null as is_last,
    item_rules.id_part || '/' || steps.name as id_part,
    steps.element_id,
    coalesce(steps.setup_time, 0) as setup_time,
    coalesce(steps.run_time, 0) as run_time,
    coalesce(steps.lag, 0) as lag,
    steps.family
from steps
inner join item_rules on steps.item_id = item_rules.item_id
window in_lot as (partition by item_rules.item_key, steps.name = 'ship' order by steps.step)
order by step_key
