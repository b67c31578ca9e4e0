"""The address of a database, and keeping its password out of every message."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal
from urllib.parse import quote, unquote

from loaders.base.problems import InputError

_FORMS = "sqlite:///PATH, postgresql://USER:PASSWORD@HOST/DATABASE, or $NAME for an address in that variable"
_HIDDEN = "***"
# The password reaches to the last @ before the options, since people do not escape an @ in a password.
_POSTGRESQL = re.compile(
    r"postgres(?:ql)?(?:\+\w+)?://(?:(?P<user>[^:/?]*)(?::(?P<password>(?:(?!\?\w+=).)*))?@)?(?P<rest>.*)",
    re.IGNORECASE | re.DOTALL,
)
_HOST = r"([^:/@,\[]*|\[[^]]*\])(:\d+)?"
_PLACE = re.compile(rf"{_HOST}(,{_HOST})*(/[^@]*)?")
_PASSWORD_OPTION = re.compile(r"(?i)(\b(?:ssl)?password=)(.*?)(?=&\w+=|$)", re.DOTALL)
# As a path, an address has lost a slash, and on Windows its slashes are turned round.
_USER_AND_PASSWORD = re.compile(r"(?i)(\b(?:postgres|mysql|mariadb|mssql|oracle)[\w+]*:[/\\]+[^:/\\\s]*:).*@")


@dataclass(frozen=True)
class DatabaseAddress:
    kind: Literal["sqlite", "postgres"]  # The name that sqlglot has for the dialect.
    shown: str  # What messages call the database. It holds no password.
    target: str = field(repr=False)  # The path of a file, or a URI.
    secrets: tuple[str, ...] = field(default=(), repr=False)

    def without_secrets(self, text: str) -> str:
        """Returns a driver's message with the passwords hidden. A driver may repeat any part of the address."""
        for secret in sorted(self.secrets, key=len, reverse=True):
            text = text.replace(secret, _HIDDEN)
        return text


def is_address(text: object) -> bool:
    """Returns whether a text is meant as an address, and not as a path. A drive on Windows has only one letter."""
    return isinstance(text, str) and re.search(r"(?i)^[a-z][\w+:]+://|^\$\{?\w+\}?$|\bpassword=", text) is not None


def without_passwords(text: str) -> str:
    """Returns a message with any password hidden. The user may have given an address in place of a path."""
    text = _USER_AND_PASSWORD.sub(rf"\1{_HIDDEN}@", text)
    return re.sub(r"(?i)(\b(?:ssl)?password=)\S+", rf"\1{_HIDDEN}", text)


def parse(text: str, folder: Path) -> DatabaseAddress:
    """Returns the address that the text gives, directly or as `$NAME`. Raises InputError for any other text.

    `folder` is where a relative path starts. The value of a variable is never shown, because it may be any secret.
    """
    if not text.startswith("$"):
        if address := _address(text, folder, None):
            return address
        raise InputError(f"This is not an address that engine knows. Give {_FORMS}.")
    name = text.removeprefix("$").strip("{}")
    if not re.fullmatch(r"\w+", name):
        raise InputError("After $, give only the name of an environment variable, like $ERP_DATABASE.")
    value = os.environ.get(name, "").strip().strip('"')  # Windows' cmd keeps the quotes of: set NAME="..."
    if not value:
        raise InputError(f"The environment variable {name} is not set. Set it to the address of the database.")
    if address := _address(value, folder, f"${name}"):
        return address
    raise InputError(f"The environment variable {name} holds no address that starts with sqlite:/// or postgresql://.")


def _address(text: str, folder: Path, shown: str | None) -> DatabaseAddress | None:
    """Returns the address in the text, or None. If `shown` is given, messages show it in place of the address."""
    if found := re.fullmatch(r"(?i)sqlite:///([^\0]+)", text):
        return DatabaseAddress("sqlite", shown or found[1], str(folder / os.path.expanduser(found[1])))  # noqa: PTH111
    found = _POSTGRESQL.fullmatch(text)
    if not found:
        return None
    user = found["user"]
    password = found["password"]
    rest = found["rest"]
    login = ":".join(_escaped(part) for part in (user, password) if part is not None)
    options = [option[2] for option in _PASSWORD_OPTION.finditer(rest)]
    spellings = (
        spelling for each in (password, *options) if each for spelling in (each, unquote(each), _escaped(each))
    )
    rest = _PASSWORD_OPTION.sub(lambda option: option[1] + _escaped(option[2]), rest)
    place = rest.partition("?")[0]
    if not _PLACE.fullmatch(place):  # What follows a colon and is no port may be a password that lacks its @.
        return None
    user_part = f"{user}@" if user else ""
    login_part = f"{login}@" if login else ""
    return DatabaseAddress(
        "postgres",
        shown or f"postgresql://{user_part}{place}",
        f"postgresql://{login_part}{rest}",
        tuple(spellings),
    )


def _escaped(part: str) -> str:
    """Returns a user's name or password escaped for a URI. What is escaped already is left alone."""
    return quote(re.sub(r"%(?![0-9A-Fa-f]{2})", "%25", part), safe="%", errors="replace")
