-- One row per spelling.
select
    spelling,
    cast(null as varchar) as hint,
    case when microseconds is null then 'unreadable' end as fault,
    case
        when microseconds = 86400000000 then time '24:00:00'
        else time '00:00:00' + to_microseconds(microseconds)
    end as parsed
from $previous
