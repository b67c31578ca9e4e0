-- The sizes of crews that the previous plan gave the jobs of the nodes in `previous`. One row per job and crew.
select
    previous.group_key,
    previous.stage,
    keyed_previous_sizes.job_key,
    keyed_previous_sizes.element_key,
    keyed_previous_sizes.size
from keyed_previous_sizes
inner join previous on keyed_previous_sizes.node = previous.node
