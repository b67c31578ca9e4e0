-- The alternatives within the chosen parts. One row per alternative.
select
    chosen_nodes.group_key,
    keyed_options.job_key,
    keyed_options.element_key,
    keyed_options.duration
from keyed_options
inner join chosen_nodes on keyed_options.node = chosen_nodes.node
