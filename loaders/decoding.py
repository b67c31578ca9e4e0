"""From a file's bytes to its text: gzip, byte-order marks, UTF-16 and Windows code pages."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from loaders.names import shown
from loaders.problems import InputError, Problem
from loaders.schema import ANY_RATIO_BYTES, MAX_GZIP_BYTES, MAX_PACKING_RATIO
from loaders.source import unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = {"cp1252": "Western", "cp1251": "Cyrillic"}
_CHUNK = 2**18


def is_packed(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(2) == b"\x1f\x8b"


def open_text(path: Path, encoding: str) -> io.TextIOWrapper:
    """The text, with every kind of line end as a line feed."""
    if is_packed(path):
        import gzip

        return io.TextIOWrapper(gzip.GzipFile(path), encoding)
    return path.open(encoding=encoding)


def read_text(path: Path) -> str:
    """The whole of a small file that no setting describes."""
    encoding = unicode_encoding(path) or _code_page(_words([path])) or "cp1252"
    try:
        with open_text(path, encoding) as file:
            return file.read().lstrip("\ufeff").rstrip("\x1a")
    except UnicodeError:
        raise InputError(Problem("Its characters cannot be read. Save it as UTF-8.", path.name)) from None


def unpacked_limit(path: Path, most: int) -> int:
    return min(most, max(ANY_RATIO_BYTES, MAX_PACKING_RATIO * path.stat().st_size))


def unicode_encoding(path: Path) -> str | None:
    """The form of Unicode that a file is in, or None for a code page. Reads all of it, within the limit on gzip."""
    chunks = _chunks(path)
    head = next(chunks, b"")
    found = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1")):
        message = "This is a workbook, archive or Parquet file, not text. Give it its proper ending, or save it as CSV."
        raise InputError(Problem(message, path.name))
    if found is None and 8 * head[:4096].count(0) > len(head[:4096]):
        found = "utf-16-le" if head[1:4096:2].count(0) > head[:4096:2].count(0) else "utf-16-be"
    decoder = codecs.getincrementaldecoder("utf-8")()
    valid = True
    while head:
        if valid and not (head.isascii() and not decoder.getstate()[0]):
            try:
                decoder.decode(head)
            except UnicodeError:
                valid = False
        head = next(chunks, b"")
    return found or ("utf-8" if valid and not decoder.getstate()[0] else None)


def guess_code_page(path: Path, neighbours: Iterable[Path], warnings: list[str]) -> str:
    """Western or Cyrillic, by the file's words, or else by those of the plant's other files."""
    words = _words([path])
    with suppress(UnicodeError):
        if all(word.decode("cp1252") == word.decode("cp1251") for word in words):
            return "cp1252"
    page = _code_page(words) or _code_page(_words(each for each in neighbours if unicode_encoding(each) is None))
    example = max(words, key=len, default=b"")
    western, cyrillic = (shown(example.decode(each, "replace")) for each in _CODE_PAGES)
    if any(_is_utf8(word) for word in words) and page is None:
        message = "Part of it is UTF-8 and part is not. Save it again as UTF-8, or set encoding in plant.toml."
        raise InputError(Problem(message, path.name))
    if page is None:
        raise InputError(
            Problem(
                f"It is not UTF-8, and its code page is unclear: one word may be {western} or {cyrillic}. Set "
                'encoding = "cp1252" (Western), "cp1251" (Cyrillic) or another in plant.toml, or save it as UTF-8.',
                path.name,
            )
        )
    warnings.append(
        f"{path.name} is not UTF-8, and is read as {_CODE_PAGES[page]} ({page}), which gives "
        f"{western if page == 'cp1252' else cyrillic}. If that is wrong, set encoding in plant.toml."
    )
    return page


def _code_page(words: set[bytes]) -> str | None:
    """Western words have a few accents among plain letters; Cyrillic words have no plain letters at all."""
    western = cyrillic = foreign = 0
    for word in words:
        mixed = re.search(rb"[A-Za-z]", word)
        if re.search(rb"[\x81\x8d\x8f\x90\x9d]", word) or (mixed and _is_utf8(word)):
            return None
        if re.fullmatch(rb"[\xc0-\xff\xa8\xb8\xaa\xba\xaf\xbf\xb2\xb3\xa5\xb4]{3,}", word.strip(b"\xab\xbb\x93\x94")):
            cyrillic += 1
        elif re.search(rb"[A-Za-z][\x80\x82-\x89\x8b\x98\xa1-\xac\xaf\xb1\xb3\xb9\xbc-\xbf][a-z]", word):
            foreign += 1  # a sign inside a word: a letter of some other code page
        elif re.search(rb"[\xc0-\xff]{4}", word):
            cyrillic += 1
        elif mixed and len(word) > 2 and re.search(rb"[\xc0-\xff\x8a\x8c\x9a\x9c]", word):
            western += 1
    if western > 4 * cyrillic and not foreign:
        return "cp1252"
    return "cp1251" if cyrillic > 4 * (western + foreign) else None


def _is_utf8(word: bytes) -> bool:
    return "\ufffd" not in word.decode(errors="replace")


def _words(paths: Iterable[Path]) -> set[bytes]:
    """A sample of the words with bytes beyond ASCII."""
    words: set[bytes] = set()
    for path in paths:
        unread = 8
        for chunk in _chunks(path):
            if not chunk.isascii():
                words.update(word[:80] for word in re.findall(rb"[A-Za-z\x80-\xff]+", chunk) if not word.isascii())
                if not (unread := unread - 1):
                    break
    return words


def _chunks(path: Path) -> Iterator[bytes]:
    if not is_packed(path):
        with path.open("rb") as file:
            yield from iter(lambda: file.read(_CHUNK), b"")
        return
    import gzip
    import zlib

    limit = unpacked_limit(path, MAX_GZIP_BYTES)
    try:
        with gzip.open(path) as packed:
            while chunk := packed.read(_CHUNK):
                if packed.tell() > limit:
                    message = f"It unpacks to more than {limit >> 20:,} MiB, the limit for its size. Unpack it first."
                    raise InputError(Problem(message, path.name))
                yield chunk
    except (OSError, EOFError, zlib.error) as error:
        raise unreadable(path.name, error) from None
