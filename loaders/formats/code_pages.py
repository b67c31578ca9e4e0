"""Finding a text's Windows code page, from the common characters of each script and the letters of each language."""

import re

NAMES = {
    "cp1252": "Western",
    "cp1251": "Cyrillic",
    "cp1250": "Central European",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gbk": "simplified Chinese",
    "cp950": "traditional Chinese",
}
# The two bytes of the characters that make up nearly all real text: kana, hangul, and the first level of ideographs.
_COMMON = {
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp949": rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]",
    "gbk": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1\xa4-\xc6].",
}
_WESTERN = ("äöüßé", "àâæçéèêëîïôœùûüÿ", "áéíóúüñ", "áâãàçéêíóôõú", "àèéìòù", "åæøäöé", "áéíóúýðþæö", "äöõüšž")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ")
_CYRILLIC_WORD = rb"[\xc0-\xff\xa8\xb8\xaa\xba\xaf\xbf\xb2\xb3\xa5\xb4]{3,}"
_LONGEST_WORD = 80  # Only this many bytes of a word are looked at.
_LEAST_COMMON_SHARE = 0.85  # In East Asian text, at least this share of the characters are common ones.
_FEWEST_HANGUL = 8  # This many different characters tell Korean from Chinese.
_CLEAR_MAJORITY = 4  # A script wins if it has over this many times as many words as the others.


def words_of(cells: set[bytes]) -> set[bytes]:
    """Returns the words in the cells that have a byte beyond ASCII."""
    return {
        word[:_LONGEST_WORD]
        for cell in cells
        for word in re.findall(rb"[A-Za-z\x80-\xff]+", cell)
        if not word.isascii()
    }


def is_utf8(word: bytes) -> bool:
    return "\ufffd" not in word.decode(errors="replace")


def code_page(cells: set[bytes]) -> str | None:
    """Returns the code page that a text is in, or None if the code page is unclear or some words are UTF-8.

    `cells` is a sample of the text's cells that have bytes beyond ASCII.
    """
    words = words_of(cells)
    if any(is_utf8(word) and (re.search(rb"[A-Za-z]{2}", word) or len(word) > 5) for word in words):
        return None
    if page := _east_asian(cells, words):
        return page
    return "cp1250" if _is_central(words) else _western_or_cyrillic(words)


def _east_asian(cells: set[bytes], words: set[bytes]) -> str | None:
    """Returns the East Asian code page that the cells are in, or None.

    In the right code page, the characters stand together and are nearly all common ones. That is not so when another
    script is read as East Asian.
    """
    if all(re.fullmatch(rb"[\xc0-\xdf\xa8]*[\xe0-\xff\xb8]*", word) for word in words):
        return None  # Cyrillic capitals can pass for Chinese.
    letter_counts = {}  # The number of different characters, for each code page that fits.
    for page, common in _COMMON.items():
        try:
            runs = set(re.findall(r"[^\x00-\x7f]+", b"\n".join(cells).decode(page)))
        except UnicodeError:
            continue
        letters = "".join(runs)
        usual = sum(1 for each in letters if re.fullmatch(common, each.encode(page, "replace"), re.DOTALL))
        together = sum(len(run) for run in runs if len(run) > 1)
        if letters and usual >= _LEAST_COMMON_SHARE * len(letters) and 2 * together > len(letters):
            letter_counts[page] = len(set(letters))
    pages = list(letter_counts)
    if pages[:2] == ["cp949", "gbk"]:  # Every hangul reads as Chinese too, but much Chinese is no hangul.
        return "cp949" if letter_counts["cp949"] >= _FEWEST_HANGUL else None
    return pages[0] if pages else None


def _is_central(words: set[bytes]) -> bool:
    """Returns whether some words fit only a Central European language, and no word fits only a Western one."""
    has_only_central = False
    has_only_western = False
    for word in words:
        if len(word) > 2 and re.search(rb"[A-Za-z]", word) and not re.fullmatch(rb"[cdkm]?m\xb3|[\xa3\xbf].*", word):
            western = word.decode("cp1252", "replace").lower()
            central = word.decode("cp1250", "replace").lower()
            # Italian has ì and ù only at a word's end, and no Western language has û or õ beside Hungarian's pairs.
            is_western = _spelt_in(western, _WESTERN) and not re.search("[ìù].|õ$|^è..", western)
            if re.search("[ûõ]", western) and re.search("sz|cs|gy|zs|õ[^e].*[áé]", western):
                is_western = False
            is_central = _spelt_in(central, _CENTRAL)
            if is_central and not is_western:
                has_only_central = True
            if is_western and not is_central:
                has_only_western = True
    return has_only_central and not has_only_western


def _spelt_in(word: str, alphabets: tuple[str, ...]) -> bool:
    """Returns whether one of the alphabets has all the word's letters beyond ASCII."""
    letters = {each for each in word if not each.isascii()}
    return any(letters <= set(alphabet) for alphabet in alphabets)


def _western_or_cyrillic(words: set[bytes]) -> str | None:
    """Returns "cp1252" if the words are clearly Western, "cp1251" if they are clearly Cyrillic, and else None.

    Western words have a few accents among plain letters. Cyrillic words have no plain letters at all.
    """
    western = 0
    cyrillic = 0
    foreign = 0
    for word in words:
        mixed = re.search(rb"[A-Za-z]", word)
        if re.search(rb"[\x81\x8d\x8f\x90\x9d]", word) or (mixed and is_utf8(word)):
            return None
        if re.fullmatch(_CYRILLIC_WORD, word.strip(b"\xab\xbb\x93\x94")):
            cyrillic += 1
        elif re.search(rb"[A-Za-z][\x80\x82-\x89\x8b\x98\xa1-\xac\xaf\xb1\xb3\xb9\xbc-\xbf][a-z]", word):
            foreign += 1  # A sign inside a word is a letter of some other code page.
        elif re.search(rb"[\xc0-\xff]{4}", word):
            cyrillic += 1
        elif mixed and len(word) > 2 and re.search(rb"[\xc0-\xff\x8a\x8c\x9a\x9c]", word):
            western += 1
    if western > _CLEAR_MAJORITY * cyrillic and not foreign:
        return "cp1252"
    return "cp1251" if cyrillic > _CLEAR_MAJORITY * (western + foreign) else None
