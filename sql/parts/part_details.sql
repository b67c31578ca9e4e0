-- The setups and sizes within the chosen parts. One row per job and element that has either.
select
    chosen_nodes.group_key,
    keyed_details.job_key,
    keyed_details.element_key,
    keyed_details.setup,
    keyed_details.size
from keyed_details
inner join chosen_nodes on keyed_details.node = chosen_nodes.node
