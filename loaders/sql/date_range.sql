-- One row: the first and last year in a column of times, and how many of them are at midnight.
select
    '$table' as name,
    year(min($times)) as first_year,
    year(max($times)) as last_year,
    count(*) filter (where $times = date_trunc('day', $times)) as midnights,
    count($times) as total
from $table
