-- The setups and sizes within this stage's cells. One row per job and element that has either.
select
    node_stages.cell as group_key,
    keyed_details.job_key,
    keyed_details.element_key,
    keyed_details.setup,
    keyed_details.size
from keyed_details
inner join node_stages on keyed_details.node = node_stages.node
where node_stages.stage = $stage and node_stages.cell <> -1
