-- Where the previous plan had the jobs of the chosen parts. One row per job that it had.
select
    chosen_nodes.group_key,
    keyed_previous.job_key,
    keyed_previous.element_key,
    keyed_previous.unit,
    keyed_previous.start_at,
    keyed_previous.finish_at,
    keyed_previous.due
from keyed_previous
inner join chosen_nodes on keyed_previous.node = chosen_nodes.node
