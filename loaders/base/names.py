"""Matching the names that people type: files, sheets, headers and settings."""

from collections.abc import Iterable
from functools import cache

# A name that is compared, a value that is shown and an error's message are cut to this many characters.
_LONGEST_COMPARED = 100
_LONGEST_SHOWN = 60
_LONGEST_ERROR = 300


def key(name: str) -> str:
    """Returns the name without case, spacing and punctuation. `Job ID` and `job_id` have one key, `jobid`.

    A name that has no letter or digit loses only its outer spaces.
    """
    if not name.isascii():
        import unicodedata

        name = unicodedata.normalize("NFKC", name)
    return "".join(filter(str.isalnum, name.casefold())) or name.strip()


@cache
def keys(names: str) -> tuple[str, ...]:
    """Takes names with commas between them, and returns the key of each name."""
    return tuple(key(name) for name in names.split(",") if name.strip())


def closest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Returns the known name that is most like `name`, or None if no likeness (from 0 to 1) reaches `cutoff`."""
    import difflib

    by_key = {key(each): each for each in known}
    matches = difflib.get_close_matches(key(name)[:_LONGEST_COMPARED], by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None


def suggestion(name: str, known: Iterable[str]) -> str:
    """Returns ` Did you mean "..."?` for the end of a message, or "" if no known name is like `name`."""
    match = closest(name, known)
    return f" Did you mean {shown(match)}?" if match else ""


def shown(value: object) -> str:
    """Returns a user's value as a message shows it: in quotes, on one line, and short."""
    text = str(value)
    if len(text) > _LONGEST_SHOWN:
        text = text[: _LONGEST_SHOWN - len("...")] + "..."
    escaped = "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)
    return f'"{escaped}"'


def unique_name(name: str, taken: set[str]) -> str:
    """Returns the name, or else the first of `name_2`, `name_3` and so on that is not taken.

    `taken` holds names in lower case. The returned name is added to `taken`.
    """
    unique = name
    count = 1
    while unique.lower() in taken:
        count += 1
        unique = f"{name}_{count}"
    taken.add(unique.lower())
    return unique


def first_line(error: BaseException) -> str:
    """Returns the first line of the error's message with no final full stop, or else the name of its class."""
    lines = str(error).strip().splitlines()
    line = lines[0] if lines else type(error).__name__
    return line[:_LONGEST_ERROR].rstrip(".")
