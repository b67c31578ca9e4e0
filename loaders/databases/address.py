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
# The password reaches to the last @, since people do not escape the ones in it. An @ among the options is not that one.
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
    kind: Literal["sqlite", "postgres"]  # as sqlglot names the dialect
    shown: str  # for messages
    target: str = field(repr=False)  # the path of a file, or a URI
    secrets: tuple[str, ...] = field(default=(), repr=False)

    def without_secrets(self, text: str) -> str:
        """For what a driver says, which may repeat any part of the address."""
        for secret in sorted(self.secrets, key=len, reverse=True):
            text = text.replace(secret, _HIDDEN)
        return text


def is_address(text: object) -> bool:
    """Whether a text is meant as an address, and not as a path. A drive on Windows has one letter."""
    return isinstance(text, str) and re.search(r"(?i)^[a-z][\w+:]+://|^\$\{?\w+\}?$|\bpassword=", text) is not None


def without_passwords(text: str) -> str:
    """For a message that may repeat an address which the user gave in place of a path."""
    text = _USER_AND_PASSWORD.sub(rf"\1{_HIDDEN}@", text)
    return re.sub(r"(?i)(\b(?:ssl)?password=)\S+", rf"\1{_HIDDEN}", text)


def parse(text: str, folder: Path) -> DatabaseAddress:
    """`folder` is where a relative path starts. The value of a variable is never shown: it may be any secret."""
    if not text.startswith("$"):
        if address := _address(text, folder, None):
            return address
        raise InputError(f"This is not an address that engine knows. Give {_FORMS}.")
    name = text.removeprefix("$").strip("{}")
    if not re.fullmatch(r"\w+", name):
        raise InputError("After $, give only the name of an environment variable, like $ERP_DATABASE.")
    if not (value := os.environ.get(name, "").strip().strip('"')):  # cmd keeps the quotes of: set NAME="..."
        raise InputError(f"The environment variable {name} is not set. Set it to the address of the database.")
    if address := _address(value, folder, f"${name}"):
        return address
    raise InputError(f"The environment variable {name} holds no address that starts with sqlite:/// or postgresql://.")


def _address(text: str, folder: Path, shown: str | None) -> DatabaseAddress | None:
    if found := re.fullmatch(r"(?i)sqlite:///([^\0]+)", text):
        return DatabaseAddress("sqlite", shown or found[1], str(folder / os.path.expanduser(found[1])))  # noqa: PTH111
    if not (found := _POSTGRESQL.fullmatch(text)):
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
    return DatabaseAddress(
        "postgres",
        shown or f"postgresql://{f'{user}@' if user else ''}{place}",
        f"postgresql://{f'{login}@' if login else ''}{rest}",
        tuple(spellings),
    )


def _escaped(part: str) -> str:
    """Escapes a user's name or password, but leaves alone what is escaped already."""
    return quote(re.sub(r"%(?![0-9A-Fa-f]{2})", "%25", part), safe="%", errors="replace")
