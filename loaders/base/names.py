"""Matching the names that people type: files, sheets, headers and settings."""

from collections.abc import Iterable
from functools import cache


def key(name: str) -> str:
    """What is left of a name without case, spacing and punctuation: `Job ID` and `job_id` have one key."""
    if not name.isascii():
        import unicodedata

        name = unicodedata.normalize("NFKC", name)
    return "".join(filter(str.isalnum, name.casefold())) or name.strip()


@cache
def keys(names: str) -> tuple[str, ...]:
    """The keys of a list of names with commas between."""
    return tuple(key(name) for name in names.split(",") if name.strip())


def closest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    import difflib

    by_key = {key(each): each for each in known}
    matches = difflib.get_close_matches(key(name)[:100], by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None


def suggestion(name: str, known: Iterable[str]) -> str:
    """A question to end a message with, or nothing."""
    match = closest(name, known)
    return f" Did you mean {shown(match)}?" if match else ""


def shown(value: object) -> str:
    """A user's value for a message: quoted, on one line, and short."""
    text = str(value)
    text = text if len(text) <= 60 else text[:57] + "..."
    return '"' + "".join(each if each.isprintable() else repr(each)[1:-1] for each in text) + '"'


def unique_name(name: str, taken: set[str]) -> str:
    """The name, or `name_2` if that is taken. `taken` holds names in lower case, and gains the one returned."""
    unique = name
    count = 1
    while unique.lower() in taken:
        count += 1
        unique = f"{name}_{count}"
    taken.add(unique.lower())
    return unique


def first_line(error: BaseException) -> str:
    return (str(error).strip().splitlines() or [type(error).__name__])[0][:300].rstrip(".")
