"""The errors by which an answer finds out that a plan's tables were edited after the plan was made."""

import duckdb


class Outdated(Exception):
    """The schedule does not follow from the input tables."""


SIGNS_OF_EDITS = (Outdated, duckdb.CatalogException, duckdb.BinderException, duckdb.DataError)
EDITED = "The plan's tables were edited after it was made. Run `engine solve` on it first."
