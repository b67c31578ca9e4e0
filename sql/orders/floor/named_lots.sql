-- named_lots again, where the lots of lot_ends have a new last job.
-- One row per lot.
select
    * replace ( -- noqa: AM04
        if(lot_key in (select lot_ends.lot_key from lot_ends), '/done', last_suffix) as last_suffix
    )
from named_lots
order by rowid
