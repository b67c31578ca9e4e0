-- The paths of this band, carried on to the stages downstream. One row per link.
select
    staged_links.to_stage as stage,
    staged_links.to_key as job_key,
    least(paths.work + staged_links.lag, $far) as work
from staged_links
inner join paths on staged_links.from_key = paths.job_key
where staged_links.from_stage between $first_stage and $last_stage and staged_links.to_stage < staged_links.from_stage
