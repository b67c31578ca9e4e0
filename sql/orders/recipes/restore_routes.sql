-- Undoes name_routes.sql.
update routings set item_id = recipes.item_id
from recipes
where routings.item_id = recipes.recipe_id and routings.route = recipes.route and recipes.rank > 1
