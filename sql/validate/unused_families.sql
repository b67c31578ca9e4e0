-- Families in setups that no work has. A standing table of changeovers has many, so they count only where that
-- looks like a slip: no family matches at all, or some work has a family that setups lacks.
-- One row per such family, with its first row of setups.
with of_work as (
    select family from jobs
    where family is not null
    union
    select family from routings
    where family is not null
),

mentions as (
    select
        rowid as row_id,
        from_family as family
    from setups
    union all
    select
        rowid as row_id,
        to_family as family
    from setups
),

of_setups as (
    select
        family,
        min(row_id) as row_id
    from mentions
    where family is not null
    group by family
),

matches as (
    select
        count(*) as families,
        count(of_setups.family) as matched
    from of_work
    left join of_setups on of_work.family = of_setups.family
)

select
    of_setups.row_id,
    of_setups.family as value,
    count(*) over (partition by true) as faults
from of_setups
cross join matches
where
    (matches.matched = 0 or matches.matched < matches.families)
    and not exists (
        select 1 from of_work
        where of_work.family = of_setups.family
    )
order by of_setups.row_id, value
