-- Resources for the setup of a job or step that can have none: no setup_time, and no changeover to its family.
-- One row per such row.
with setting_up as (
    select given_places.owner
    from given_places
    left join setups
        on
            given_places.element_id = setups.element_id
            and given_places.family = setups.to_family
            and setups.duration > 0
    where given_places.setup_time > 0 or setups.element_id is not null
)

select
    given_demands.row_id,
    given_demands.owner,
    given_demands.element_id,
    count(*) over (partition by true) as faults
from given_demands
where
    given_demands.during = 'setup'
    and not exists (
        select 1 from setting_up
        where setting_up.owner = given_demands.owner
    )
order by given_demands.row_id
