-- The summary as the user gets it. One row.
select summary.*
from summary
