"""Keeps a user's SQL from changing the plan.

The plan is attached read-only, but SQL can also write files: by COPY, EXPORT, ATTACH, or a setting such as
profiling_output. So the targets of each statement are worked out before it runs. This prevents accidents, but it is not
a sandbox.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import duckdb

from loaders import InputError

_ATTACH_WORDS = ("or", "replace", "if", "not", "exists", "database")  # Words between ATTACH and the path.
_SETTING_WORDS = {"set", "pragma", "enable_logging", "enable_profiling"}


class Token(NamedTuple):
    text: str
    is_string: bool
    depth: int  # How many pairs of brackets enclose the token. A bracket is not inside its own pair.

    @property
    def word(self) -> str:
        return self.text.lower()


class Statement(NamedTuple):
    sql: str  # The text has no semicolon or comment at its end, so that it can be a subquery.
    tokens: list[Token]


def statements(sql: str) -> list[Statement]:
    """Splits a script at its semicolons, and returns the statements that are not empty."""
    data = sql.encode(errors="replace")
    found = duckdb.tokenize(data.decode())
    ends = [*(start for start, _ in found[1:]), len(data)]
    split = []
    tokens = list[Token]()
    depth = 0
    first = 0
    last = 0
    for (start, kind), end in zip(found, ends, strict=False):
        text = data[start:end].decode().strip()
        if text == ";":
            split.append(Statement(data[first:last].decode().strip(), tokens))
            tokens = []
            depth = 0
            first = end
        elif kind != duckdb.token_type.comment:
            if text == ")":
                depth -= 1
            tokens.append(Token(text, kind == duckdb.token_type.string_const, depth))
            if text == "(":
                depth += 1
            last = end
    split.append(Statement(data[first:last].decode().strip(), tokens))
    return [each for each in split if each.tokens]


def refuse_writes(con: duckdb.DuckDBPyConnection, statement: Statement, db: str) -> None:
    """Raises InputError if the statement could write to the plan `db`, which is a file or a folder of results."""
    plan = Path(db).expanduser().resolve()
    words = {token.word for token in statement.tokens}
    for name in _targets(con, statement.tokens):
        target = Path(re.sub(r"^(file://(localhost)?|file:|duckdb:)", "", name)).expanduser().resolve()
        is_plan = any(each.exists() and each.samefile(plan) for each in (target, *target.parents))
        empties_its_folder = target in plan.parents and "overwrite" in words
        if is_plan or empties_its_folder or target == plan.with_name(f"{plan.name}.wal"):
            raise InputError(f"A query cannot change the plan, and writing to {name} would. Give another place.")


def _targets(con: duckdb.DuckDBPyConnection, tokens: list[Token]) -> Iterator[str]:
    """Yields the paths to which the statement with these tokens may write."""
    words = [token.word for token in tokens]
    if _SETTING_WORDS.intersection(words) and words[:2] != ["set", "variable"] and words[0] != "update":
        starts = [index for index, token in enumerate(tokens) if token.is_string or words[index - 1] in ("=", "to")]
        yield from filter(None, (_path(con, tokens[start:]) for start in starts))
    for index, token in enumerate(tokens):
        rest = tokens[index + 1 :]
        if token.word in ("copy", "export"):
            to = [at for at, each in enumerate(rest) if each.word == "to" and each.depth == token.depth]
            if to:
                rest = rest[to[0] + 1 :]
            elif words[index : index + 2] == ["export", "database"]:
                rest = rest[1:]
            else:
                rest = []
        elif token.word == "attach":
            while rest and rest[0].word in _ATTACH_WORDS:
                rest = rest[1:]
        else:
            continue
        if rest and (path := _path(con, rest)):
            yield path


def _path(con: duckdb.DuckDBPyConnection, tokens: list[Token]) -> str | None:
    """Returns the path with which these tokens start.

    The path is the value of the longest expression at the start that DuckDB can turn into a text. If there is no such
    expression, the path is a bare name such as plan.duckdb.
    """
    depth = tokens[0].depth
    length = next((at for at, each in enumerate(tokens) if _ends_path(each, depth) and at), len(tokens))
    for end in range(length, 0, -1):
        if tokens[end - 1].depth == depth and (tokens[end - 1].is_string or tokens[end - 1].text == ")"):
            expression = "\n".join(token.text for token in tokens[:end])
            try:
                return con.execute(f"select coalesce(cast(({expression}) as varchar), '')").fetchall()[0][0]
            except (duckdb.ParserException, duckdb.BinderException, duckdb.CatalogException):
                continue
    parts = [tokens[0]]
    while len(parts) < len(tokens) and tokens[len(parts)].text == ".":
        parts = tokens[: len(parts) + 2]
    return "".join(each.text.strip('"') for each in parts)


def _ends_path(token: Token, depth: int) -> bool:
    return token.depth < depth or (token.depth == depth and token.word in ("as", "with", ","))
