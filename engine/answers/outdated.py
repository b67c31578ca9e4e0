"""A plan whose tables were edited after it was made, as the answers that walk its schedule meet it."""

import duckdb


class Outdated(Exception):
    """The schedule does not follow from the input tables."""


SIGNS_OF_EDITS = (Outdated, duckdb.CatalogException, duckdb.BinderException, duckdb.DataError)
EDITED = "The plan's tables were edited after it was made. Run `engine solve` on it first."
