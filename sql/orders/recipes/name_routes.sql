-- Gives the rows of each further route the id of its recipe.
update routings set item_id = recipes.recipe_id
from recipes
where routings.item_id = recipes.item_id and routings.route = recipes.route and recipes.rank > 1
