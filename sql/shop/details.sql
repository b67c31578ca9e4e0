-- The setups and sizes of the jobs of the nodes in `previous`. One row per job and element that has either.
select
    previous.group_key,
    previous.stage,
    keyed_details.job_key,
    keyed_details.element_key,
    keyed_details.setup,
    keyed_details.size
from keyed_details
inner join previous on keyed_details.node = previous.node
