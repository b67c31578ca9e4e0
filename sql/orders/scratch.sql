-- The tables that the levels fill, and those that stay empty in a plant that lacks their columns.
-- The query that fills each one says what its rows are. Times are in ticks.
create or replace table needs (
    order_key integer, item_key integer, taker_key bigint, step_key integer,
    quantity decimal(38, 12), need_at bigint, through decimal(38, 12)
);

create or replace table lot_sizes (
    lot_key bigint, order_key integer, item_key integer, quantity decimal(38, 12), good decimal(38, 12),
    need_at bigint, covered decimal(38, 12), number integer, wip_key integer, is_for_stock boolean
);

create or replace table takes (
    order_key integer, item_key integer, taker_key bigint, step_key integer,
    quantity decimal(38, 12), lot_key bigint, supply_id integer, need_at bigint
);

create or replace table unit_factors (item_id varchar, unit varchar, factor double);

create or replace table step_yields (
    item_id varchar, step decimal(18, 6), share decimal(18, 12), good_share decimal(18, 12)
);

create or replace table open_weeks (calendar_id varchar, day_lengths double[], stretch double, longest_gap double);

create or replace table step_times (
    step_key integer, item_key integer, tail double, tail_each double, slow_tail double, slow_tail_each double
);

create or replace table item_times (item_key integer, quick double, slow double, slow_each double);

create or replace table lot_times (lot_key bigint, ready_at bigint, sure_at bigint);

create or replace table contests (
    order_key integer, item_key integer, step_key integer,
    keeps boolean, urgency bigint, latest_at bigint, start_at bigint
);

create or replace table wip_hours (
    row_id bigint, set_up_for bigint, worked_for bigint, open_ahead bigint, last_open_at bigint, ended_at bigint
);

create or replace table planned_ends (row_id bigint, ended_at bigint);

create or replace table wip_steps (
    wip_key integer, step_key integer, row_id bigint, pieces double, quantity decimal(38, 12), has_materials boolean,
    element_id varchar, duration double, estimate double, setup_time double, load_size double, fixed_at bigint,
    release_at bigint, lag double, is_end_unknown boolean, hindrance varchar, holder_row_id bigint,
    has_max_lag boolean
);

create or replace table wip_lots (
    wip_key integer, item_key integer, recipe_key integer, lot_id varchar, work_order_id varchar,
    quantity decimal(38, 12), good decimal(38, 12),
    order_id varchar, order_key integer, number integer, due_at bigint,
    first_step_key integer, last_step_key integer, first_suffix varchar, last_suffix varchar,
    lag double, work_left bigint
);

create or replace table least_lots (item_key integer, quantity double, jobs double);

create or replace table hurried (order_key integer, item_key integer);

create or replace table claims (
    item_key integer, order_key integer, step_key integer, taker_number integer, taker_wip_keys integer[],
    quantity decimal(38, 12), taken_at bigint, planned_lot_id varchar, supply_ids integer[], wip_keys integer[]
);

create or replace table new_orders (order_key integer);

create or replace table old_leftovers (item_id varchar, quantity decimal(38, 12));

create or replace table lead_works (item_id varchar, calendar_id varchar, work double);

create or replace table take_limits (
    order_key integer, item_key integer, step_key integer, lot_key bigint, quantity decimal(38, 12), is_held boolean,
    had_at double, start_at double, wanted_at double, latest_at double
);

create or replace table level_links (upper_id varchar, lower_id varchar);

create or replace table fresh_uses (step_key integer, item_key integer, max_lag double);

create or replace table lot_outputs (
    lot_key bigint, item_id varchar, item_key integer, quantity decimal(38, 12), level integer, need_at bigint
);

create or replace table wip_recipes (row_id bigint, recipe_id varchar);

create or replace table lot_options (lot_key bigint, of_lot_key bigint, item_key integer, suffix varchar);

-- `engine.choices` fills these two before the explosion, if the plant offers a choice.
create table if not exists chosen_lots (
    order_id varchar, due_at bigint, item_id varchar, number integer, route varchar, is_bought boolean,
    saved_ticks bigint, saved_order_id varchar
);

create table if not exists chosen_parts (
    order_id varchar, due_at bigint, item_id varchar, part integer, quantity decimal(38, 12), saved_ticks bigint
);
