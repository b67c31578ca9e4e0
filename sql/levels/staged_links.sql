-- The links in the order of their later job's stage. One row per link.
select
    keyed_links.from_key,
    keyed_links.to_key,
    keyed_links.lag,
    keyed_links.share,
    cast(coalesce(free_from.stage, earlier.stage) as integer) as from_stage,
    cast(coalesce(free_to.stage, later.stage) as integer) as to_stage,
    cast(coalesce(free_from.cell, earlier.cell) as integer) as cell
from keyed_links
inner join node_stages as earlier on keyed_links.from_node = earlier.node
inner join node_stages as later on keyed_links.to_node = later.node
left join free_stages as free_from on keyed_links.from_key = free_from.job_key
left join free_stages as free_to on keyed_links.to_key = free_to.job_key
order by to_stage
