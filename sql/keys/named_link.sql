-- Where the user finds a link. One row per row of network that gives it.
select rowid as row_id
from network
where from_job = $from_job and to_job = $to_job
order by row_id
