-- The links within this stage's cells. One row per link.
select
    cell as group_key,
    from_key,
    to_key,
    lag,
    share
from staged_links
where to_stage = $stage and from_stage = $stage
