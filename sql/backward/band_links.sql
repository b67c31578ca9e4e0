-- The links within this band. Those within one stage are within a cell. One row per link.
select
    cell as group_key,
    to_stage as stage,
    from_stage,
    from_key,
    to_key,
    lag,
    share
from staged_links
where to_stage between $first_stage and $last_stage and from_stage <= $last_stage
