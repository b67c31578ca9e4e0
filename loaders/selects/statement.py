"""The text of a user's select. This module refuses any other statement, and finds what the select reads."""

import logging
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property

import sqlglot
from sqlglot import exp
from sqlglot.errors import ParseError, SqlglotError
from sqlglot.lineage import lineage
from sqlglot.tokens import TokenType

from loaders.base.names import first_line, key, shown
from loaders.base.problems import InputError

TableName = tuple[str, ...]  # The parts of a name, such as ("orders",) or ("book", "Sheet 1").
_WRITING = (exp.DML, exp.DDL, exp.Drop, exp.Command, exp.Into, exp.Lock)
_ROW_MAKERS = ("generate_series", "range", "unnest", "json_each", "json_tree")  # These functions read no file.
_ONLY_A_SELECT = "A query may only read. Write one select, which may start with `with`."


class UserSelect:
    """A user's select, parsed. Raises InputError unless the text is exactly one select."""

    def __init__(self, text: str, dialect: str) -> None:
        self._dialect = dialect
        statements = _parsed(text, dialect)
        if len(statements) != 1:
            raise InputError(f"This has {len(statements)} statements. {_ONLY_A_SELECT}")
        self._tree = statements[0]
        if not isinstance(self._tree, exp.Query | exp.Pivot) or self._tree.find(*_WRITING):
            raise InputError(f"This is not a plain select. {_ONLY_A_SELECT}")
        tokens = [token for token in sqlglot.tokenize(text, dialect) if token.token_type is not TokenType.SEMICOLON]
        self.sql = text[tokens[0].start : tokens[-1].end + 1]  # This leaves out the outer semicolons and comments.

    @property
    def is_ordered(self) -> bool:
        return any(select.args.get("order") for select in self._tree.find_all(exp.Query))

    @cached_property
    def column_keys(self) -> frozenset[str]:
        """Returns the keys of the columns that the select names."""
        joined = (name for join in self._tree.find_all(exp.Join) for name in join.args.get("using") or ())
        return frozenset(key(name.name) for name in (*self._tree.find_all(exp.Column), *joined))

    @property
    def aliases(self) -> frozenset[str]:
        """Returns the keys of the names that the select gives to columns with `as`."""
        return frozenset(key(alias.alias) for alias in self._tree.find_all(exp.Alias))

    @cached_property
    def numeric_keys(self) -> set[str]:
        """Returns the keys of the columns that the select casts to numbers without changing them first."""
        casts = (cast for cast in self._tree.find_all(exp.Cast) if cast.is_type(*exp.DataType.NUMERIC_TYPES))
        return {key(cast.this.name) for cast in casts if isinstance(cast.this, exp.Column)}

    @property
    def step_names(self) -> set[str]:
        """Returns the names that the select gives to its own steps after `with`, in lower case."""
        return {step.alias.lower() for step in self._tree.find_all(exp.CTE)}

    def tables(self) -> list[TableName]:
        """Returns the names that the select reads from. Raises InputError for a function such as read_csv."""
        names = {}
        for table in self._tree.find_all(exp.Table):
            if isinstance(table.this, exp.Identifier | exp.Dot):
                name = tuple(part.name for part in table.parts)
                names[".".join(name).lower(), len(name)] = name
                continue
            function = table.this.sql(self._dialect).partition("(")[0].lower()
            if function not in _ROW_MAKERS:
                raise InputError(
                    f"A query reads only the plant's own files, and so cannot use {shown(function)}. Put the file "
                    'beside plant.toml, and name it without its ending, like: from "open orders".'
                )
        return list(names.values())

    def origin_of(self, column: str, headers: Mapping[TableName, Sequence[str]]) -> TableName | None:
        """Returns the one table from which a column of the result is taken unchanged, or None.

        `headers` has the columns of each table that the select reads.
        """
        short = {name[-1].lower(): name for name in headers}
        schema = {last: dict.fromkeys(headers[name], "text") for last, name in short.items()}
        tree = self._tree.copy()
        for table in tree.find_all(exp.Table):
            table.set("db", None)
        with suppress(SqlglotError, ValueError, LookupError, AttributeError, TypeError, RecursionError):
            nodes = list(lineage(column, tree, schema, dialect=self._dialect).walk())
            tables = {node.expression.name.lower() for node in nodes if isinstance(node.expression, exp.Table)}
            is_unchanged = all(isinstance(node.expression.unalias(), exp.Column | exp.Table) for node in nodes)
            if len(tables) == 1 and is_unchanged and len(short) == len(headers):
                return short[tables.pop()]
        return None


def _parsed(text: str, dialect: str) -> list[exp.Expr]:
    """Returns the statements in the text. Raises InputError if the text cannot be parsed."""
    logger = logging.getLogger("sqlglot")  # sqlglot would print a warning for a statement that it does not know.
    was_disabled = logger.disabled
    logger.disabled = True
    try:
        statements = sqlglot.parse(text, dialect)
    except (SqlglotError, RecursionError) as error:
        cause = f"({first_line(error)}). Check that every quote and bracket is closed"
        if isinstance(error, ParseError) and error.errors:
            found = error.errors[0]
            cause = f"in its line {found['line']}, near {shown(found['highlight'])}. Mend it there"
        remedy = 'A name with spaces needs double quotes, like "Due Date", and a text needs single quotes.'
        raise InputError(f"The query cannot be read {cause}. {remedy}") from None
    finally:
        logger.disabled = was_disabled
    return [each for each in statements if each is not None and not isinstance(each, exp.Semicolon)]
