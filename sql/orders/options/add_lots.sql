-- Each option is a lot beside the real one. It takes the same components, and gives to the same jobs.
insert into lot_sizes
select
    lot_sizes.* replace (  -- noqa: RF02, AM04
        lot_options.lot_key as lot_key,
        lot_options.item_key as item_key,
        lot_sizes.good / coalesce(item_rules.good_share, 1) as quantity
    )
from lot_options
inner join lot_sizes on lot_options.of_lot_key = lot_sizes.lot_key
inner join item_rules on lot_options.item_key = item_rules.item_key;

insert into lot_times
select lot_times.* replace (lot_options.lot_key as lot_key)  -- noqa: RF02, AM04
from lot_options
inner join lot_times on lot_options.of_lot_key = lot_times.lot_key;

insert into takes
select distinct takes.* replace (lot_options.lot_key as taker_key, item_uses.step_key as step_key)  -- noqa: RF02, AM04
from lot_options
inner join takes on lot_options.of_lot_key = takes.taker_key
inner join item_uses on lot_options.item_key = item_uses.parent_key and takes.item_key = item_uses.item_key;

insert into takes
select takes.* replace (lot_options.lot_key as lot_key)  -- noqa: RF02, AM04
from lot_options
inner join takes on lot_options.of_lot_key = takes.lot_key;
