-- The summary as the user gets it. One row.
select *  -- noqa: AM04
from summary
