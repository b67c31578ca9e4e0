-- Changeovers that are given again with another duration.
-- One row per such repeat, with the row that it contradicts.
with compared as (
    select
        rowid as row_id,
        element_id,
        from_family,
        to_family,
        duration,
        first_value(rowid) over (partition by element_id, from_family, to_family order by rowid) as other_row_id,
        first_value(duration) over (partition by element_id, from_family, to_family order by rowid) as other_duration
    from setups
    where element_id is not null and from_family is not null and to_family is not null and duration is not null
)

select
    row_id,
    other_row_id,
    element_id,
    from_family,
    to_family,
    count(*) over (partition by true) as faults
from compared
where duration <> other_duration
order by row_id
