-- What the jobs of the nodes in `previous` may hold. One row per row of job_resources.
select
    previous.group_key,
    previous.stage,
    keyed_demands.rowid as demand_key,
    keyed_demands.job_key,
    keyed_demands.element_key,
    keyed_demands.units,
    case when keyed_demands.during = 'setup' then 1 else 0 end as is_for_setup,
    keyed_demands.role_key,
    keyed_demands.preference,
    keyed_demands.was_chosen
from keyed_demands
inner join previous on keyed_demands.node = previous.node
