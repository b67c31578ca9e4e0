-- One row per kind of choice that the plan has made to save lateness.
select
    choice,
    count(*) as choices
from choices
group by choice
order by choice
