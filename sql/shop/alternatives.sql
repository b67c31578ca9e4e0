-- The other elements that can do the jobs of the nodes in `previous`. One row per alternative.
select
    previous.group_key,
    previous.stage,
    keyed_options.job_key,
    keyed_options.element_key,
    keyed_options.duration,
    keyed_options.preference
from keyed_options
inner join previous on keyed_options.node = previous.node
