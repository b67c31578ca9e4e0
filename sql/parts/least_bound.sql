-- The tightest of the parts' bounds. One row.
select min(first_start) as first_start
from bounds
