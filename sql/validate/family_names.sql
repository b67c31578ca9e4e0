-- The families that work has.
-- One row per family.
select family as name from jobs
where family is not null
union
select family as name from routings
where family is not null
order by name
