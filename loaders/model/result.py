"""What a query hands over, wherever it has run."""

from collections.abc import Sequence
from dataclasses import dataclass, field

SOURCE_ROW = "source_row"  # Each file that a query reads has this column, with the number of each row.
SOURCE_HEAD = "source_head"  # An export with lines has this column too, with the row of each document's first line.
SOURCE_FILE = "source_file"  # Files that are read as one table have this column too, with the name of each row's file.


@dataclass
class QueryResult:
    relation: str  # The relation can be read more than once.
    headers: list[str]
    style: str = ","  # See `Source.style`.
    native_decimals: set[str] = field(default_factory=set)  # Texts such as 1.125 whose point is a decimal point.
    titles: Sequence[str] = ()  # See `Source.titles`.
    row_file: str | None = None  # The name of the file whose row numbers are in the result's column source_row.
    is_ordered: bool = True  # The rows keep their order, because the query has an `order by` or ran in a database.
