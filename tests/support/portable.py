"""Finds what sqlglot cannot carry from DuckDB to Spark, or carries with a silently different meaning."""

import sqlglot
from sqlglot import exp
from sqlglot.errors import ErrorLevel, UnsupportedError
from sqlglot.optimizer.scope import Scope, traverse_scope

from loaders.schema import TABLES, Type

_MACROS = {"ticks": None, "span_ticks": None, "moment": "moment", "span": "decimal"}  # With the type of the result.
_INPUT_TYPES = {Type.SPAN: "double", Type.MOMENT: "moment", Type.UNTIL: "moment", Type.QUANTITY: "decimal"}
# A function is refused until it is listed here. List one only if DuckDB and Spark give it the same meaning.
_FUNCTIONS = (
    *(exp.Sum, exp.Min, exp.Max, exp.Count, exp.CountIf, exp.LogicalAnd, exp.LogicalOr),
    *(exp.RowNumber, exp.Rank, exp.DenseRank, exp.Lag, exp.Lead, exp.FirstValue, exp.LastValue),
    *(exp.Case, exp.If, exp.Coalesce, exp.Nullif, exp.Least, exp.Greatest, exp.Abs, exp.Sign, exp.Cast, exp.Exists),
    *(exp.Lower, exp.Upper, exp.Length, exp.Substring, exp.Trim, exp.RegexpExtract, exp.Connector, exp.Floor, exp.Ceil),
    exp.BitwiseOrAgg,
)
_KEEP_TYPE = (exp.Alias, exp.Paren, exp.Neg, exp.Add, exp.Sub, exp.Mul, exp.Div, exp.Min, exp.Max, exp.Sum, exp.Abs)
_CHOOSE = (exp.Coalesce, exp.Nullif, exp.Least, exp.Greatest)
_ON_A_WINDOW = (exp.Window, exp.Lag, exp.Lead, exp.FirstValue, exp.LastValue, exp.Filter)


def faults(query, tables=None):
    """The names of the unsafe constructs in a query. `tables` gives the query behind each table that it may read."""
    tree = parse(query)
    found = {fault for node in tree.walk() if (fault := _in_syntax(node))}
    types = _Types(tables or {})
    for scope in traverse_scope(tree):
        found |= {fault for node in scope.walk() if (fault := _in_meaning(node, scope, types))}
    try:
        tree.sql("spark", unsupported_level=ErrorLevel.RAISE)
    except UnsupportedError as error:
        found.add(f"no translation: {error}")
    return sorted(found)


def parse(query):
    return sqlglot.parse_one(query, "duckdb")


def _in_syntax(node):
    match node:
        case exp.Join() if node.method in ("ASOF", "POSITIONAL"):
            return f"{node.method.lower()} join"
        case exp.With() if node.recursive:
            return "recursive CTE"
        case exp.Star() if any(node.args.values()):
            return "star with replace or exclude"
        case exp.Select() if node.args.get("qualify") and node.is_star:
            return "star with qualify"
        case exp.Distinct() if node.args.get("on"):
            return "distinct on"
        case exp.SetOperation() if node.args.get("by_name"):
            return "union by name"
        case exp.Group() if node.args.get("all"):
            return "group by all"
        case exp.Ordered() if isinstance(node.this, exp.Var) or node.this.sql().lower() == "all":
            return "order by all"
        case exp.WindowSpec() if node.args.get("exclude"):
            return "frame exclude"
        case exp.Interval():
            return "date arithmetic"
        case exp.Array() | exp.Bracket() | exp.Lambda() | exp.Unnest() | exp.Struct():
            return "list"
        case exp.Lateral():
            return "lateral join"
        case exp.Anonymous() if node.name in _MACROS:
            return None
        case exp.Func() if not isinstance(node, _FUNCTIONS):
            return f"function {(node.name if isinstance(node, exp.Anonymous) else node.sql_name()).lower()}"
    return None


def _in_meaning(node, scope, types):
    match node:
        case exp.Sum() if types.of(node.this, scope) == "double":
            return "sum of doubles"
        case exp.Cast() if types.of(node.this, scope) == "double" and types.of(node, scope) != "double":
            return "cast from double"
        case exp.Div() if types.of(node, scope) != "double":
            return "decimal division"
        case exp.IntDiv() if any(types.of(side, scope) for side in (node.left, node.right)):
            return "decimal division"
        case exp.Add() | exp.Sub() if "moment" in (types.of(node.left, scope), types.of(node.right, scope)):
            return "date arithmetic"
        case exp.Column() if _is_lateral(node, scope, types):
            return "lateral alias"
    return None


def _is_lateral(column, scope, types):
    """Whether a name can only be an alias of its own select. Ordering and filtering by one after grouping is safe."""
    select = scope.expression
    clause = column.find_ancestor(exp.Order, exp.Qualify, exp.Having, exp.Select)
    if column.table or not isinstance(select, exp.Select) or (clause is not select and clause.parent is select):
        return False
    aliases = [each for each in select.selects if isinstance(each, exp.Alias) and each.alias == column.name]
    sources = [types.columns(source) for _, source in scope.selected_sources.values()]
    return bool(aliases) and all(columns is not None and column.name not in columns for columns in sources)


class _Types:
    """Follows columns through CTEs and other queries' tables, as far as the types that are unsafe to compute with."""

    def __init__(self, tables):
        self._tables, self._known = tables, {}

    def of(self, node, scope):
        """One of double, decimal and moment; or None for integers, text, and whatever is not known."""
        match node:
            case exp.Column():
                sources = [each for name, (_, each) in scope.selected_sources.items() if node.table in ("", name)]
                return _first((self.columns(source) or {}).get(node.name) for source in sources)
            case exp.Anonymous():
                return _MACROS.get(node.name)
            case exp.Literal() if node.is_number and not node.is_int:
                return "double" if "e" in node.name.lower() else "decimal"
            case exp.Cast() if node.to.is_type(*exp.DataType.TEMPORAL_TYPES):
                return "moment"
            case exp.Cast() if node.to.is_type(*exp.DataType.REAL_TYPES):
                return "decimal" if node.to.is_type("decimal") else "double"
            case exp.Case() | exp.If():
                branches = [*node.args.get("ifs", ()), *map(node.args.get, ("default", "true", "false"))]
                return _first(self.of(branch, scope) for branch in branches)
            case _ if isinstance(node, _ON_A_WINDOW):
                return self.of(node.this, scope)
            case _ if isinstance(node, _KEEP_TYPE + _CHOOSE):
                return _first(self.of(part, scope) for part in node.iter_expressions())
        return None

    def columns(self, source):
        """The type of each column, or None if the columns are not known."""
        key = source if isinstance(source, Scope) else source.name
        if key not in self._known:
            self._known[key] = None  # A query may read the table that it replaces.
            self._known[key] = self._columns(source)
        return self._known[key]

    def _columns(self, source):
        if isinstance(source, Scope):
            while isinstance(source.expression, exp.SetOperation):
                source = source.set_operation_scopes[0]
            select = source.expression
            if not isinstance(select, exp.Select) or select.is_star:
                return None
            return {each.alias_or_name: self.of(each, source) for each in select.selects}
        if source.name in TABLES:
            return {column.name: _INPUT_TYPES.get(column.type) for column in TABLES[source.name].columns}
        if source.name in self._tables:
            return self.columns(traverse_scope(parse(self._tables[source.name]))[-1])
        return None


def _first(types):
    found = set(types)
    return next((each for each in ("double", "moment", "decimal") if each in found), None)
