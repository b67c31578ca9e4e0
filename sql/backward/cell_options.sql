-- The alternatives within this band's cells. One row per alternative.
select
    node_stages.cell as group_key,
    node_stages.stage,
    keyed_options.job_key,
    keyed_options.element_key,
    keyed_options.duration
from keyed_options
inner join node_stages on keyed_options.node = node_stages.node
where node_stages.stage between $first_stage and $last_stage
