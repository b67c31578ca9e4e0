-- The levels through which lateness must be followed down to the purchases.
-- One row per level, and none unless something is late and something is bought.
select distinct lots.level
from lots
where
    exists (select 1 from late_lots)
    and lots.level <= (
        select max(bought.level) from lots as bought
        where bought.source = 'purchase'
    )
order by lots.level
