-- What the jobs of this band's cells may hold. One row per row of job_resources.
select
    node_stages.cell as group_key,
    node_stages.stage,
    keyed_demands.rowid as demand_key,
    keyed_demands.job_key,
    keyed_demands.element_key,
    keyed_demands.units,
    case when keyed_demands.during = 'setup' then 1 else 0 end as is_for_setup,
    keyed_demands.role_key,
    keyed_demands.was_chosen
from keyed_demands
inner join node_stages on keyed_demands.node = node_stages.node
where node_stages.stage between $first_stage and $last_stage
