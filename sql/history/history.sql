-- This solve, as a row of history. $day is the day of now, or else of the solve. One row.
select
    $solve_number as solve_number,
    cast($solved_at as timestamp) as solved_at,
    moment($now) as now,
    cast($day as date) as day,
    products,
    late_products,
    total_lateness,
    on_time_chance,
    jobs
from summary
