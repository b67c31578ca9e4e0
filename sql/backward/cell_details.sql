-- The setups and sizes within this band's cells. One row per job and element that has either.
select
    node_stages.cell as group_key,
    node_stages.stage,
    keyed_details.job_key,
    keyed_details.element_key,
    keyed_details.setup,
    keyed_details.size
from keyed_details
inner join node_stages on keyed_details.node = node_stages.node
where node_stages.stage between $first_stage and $last_stage and node_stages.cell <> -1
