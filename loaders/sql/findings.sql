-- One row per kind of fault and per hint at a convention, with the number of spellings and one of them.
select
    fault,
    hint,
    count(*) as spellings,
    min(spelling) as example
from $lookup
where fault is not null or hint is not null
group by fault, hint
order by fault, hint
