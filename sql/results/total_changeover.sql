-- The working time of all changeovers, in ticks. A load has one changeover, however many jobs it holds.
-- A unit's first job follows what the machine ran last. `previous` is sql/keys/element_rules.sql.
-- One row.
with changeovers as (
    select
        keyed_elements.element_key,
        keyed_elements.equipment_key,
        earlier.family_key as from_family,
        later.family_key as to_family,
        span_ticks(least(max(setups.duration), $longest)) as duration
    from setups
    inner join keyed_elements on setups.element_id = keyed_elements.element_id
    inner join keyed_families as earlier on setups.from_family = earlier.family
    inner join keyed_families as later on setups.to_family = later.family
    group by keyed_elements.element_key, keyed_elements.equipment_key, earlier.family_key, later.family_key
),

entries as (
    select
        previous.equipment_key,
        previous.element_key,
        previous.last_family,
        placed.unit,
        placed.start_at,
        min(placed.setup_at) as setup_at,
        coalesce(min(keyed_jobs.family_key), -1) as family_key
    from placed
    inner join previous on placed.element_key = previous.element_key
    inner join keyed_jobs on placed.job_key = keyed_jobs.rowid
    where placed.run > 0 and previous.equipment_key in (select changeovers.equipment_key from changeovers)
    group by previous.equipment_key, previous.element_key, previous.last_family, placed.unit, placed.start_at
),

neighbours as (
    select
        element_key,
        setup_at,
        family_key,
        coalesce(lag(family_key) over (partition by equipment_key, unit order by start_at), last_family) as from_family
    from entries
)

select coalesce(sum(cast(changeovers.duration as decimal(38, 0))), 0) as total_ticks
from neighbours
inner join changeovers
    on
        neighbours.element_key = changeovers.element_key
        and neighbours.from_family = changeovers.from_family
        and neighbours.family_key = changeovers.to_family
where neighbours.setup_at < $never
