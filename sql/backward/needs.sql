-- When each job must be finished. It starts as one row per due date, and each stage adds those of its predecessors.
select
    cast(coalesce(free_stages.stage, node_stages.stage) as integer) as stage,
    cast(coalesce(free_stages.cell, node_stages.cell) as integer) as cell,
    keyed_products.job_key,
    keyed_products.aim as due
from keyed_products
inner join node_stages on keyed_products.node = node_stages.node
left join free_stages on keyed_products.job_key = free_stages.job_key
order by stage
