-- How many links the walk of reached_jobs has gone. One row.
select coalesce(max(distance), 0) as distance
from reached_jobs
