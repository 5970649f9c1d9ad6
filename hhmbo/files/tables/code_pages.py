"""Which legacy code pages make words of a file's bytes.

A list of names is too short for letter statistics alone, so each word must first be spellable in
some one language.
"""

# ruff: noqa: RUF001 (look-alike characters are what this module reads)

import re
import unicodedata
from itertools import pairwise

# In order of preference among pages that give the same text.
_PAGES = (
    "cp1252", "cp1254", "cp1250", "cp1257", "iso8859-2", "cp1251", "koi8-r", "cp866", "cp1253",
    "cp1255", "cp1256", "cp932", "gb2312", "big5", "euc-kr", "mac-roman", "cp850",
)  # fmt: skip
_RARE_PAGES = ("iso8859-2", "koi8-r", "cp866", "mac-roman", "cp850")
_WESTERN = ("äöüßé", "àâçéèêëîïôùûüœ", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòùíóúïç", "åäöé", "æøåé")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ")
_ALPHABETS = {
    "cp1252": (*_WESTERN, "šžõäöü"),
    "cp1254": ("çğıİöşüâîû", "äöüßé"),
    "cp1250": (*_CENTRAL, "äöüßé"),
    "iso8859-2": (*_CENTRAL, "äöüßé"),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "šžõäöü"),
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
_SCRIPTS = {
    "cp1251": "[а-яёіїєґўјљњћџђ]+",
    "koi8-r": "[а-яё]+",
    "cp866": "[а-яё]+",
    "cp1253": "(?=.*[αεηιουωάέήίόύώ])[ά-ρσ-ώ]*[ά-ώ]",
    "cp1255": "[אבגדהוזחטיכלמנסעפצקרשת]*[א-ת]",
    "cp1256": "[ء-يپچژکگ]+",
    "cp932": "[々ぁ-ヿ一-鿿]+",
    "gb2312": "[一-鿿]+",
    "big5": "[一-鿿]+",
    "euc-kr": "[가-힣]+",
}
_PUNCTUATION = "\xa0–—‘’“”„«»·…°€\u3000、・（）"
_WORD = re.compile(r"[^\W\d_]+")


def plausible_code_pages(words: list[bytes]) -> list[str]:
    """Return one code page for each believable reading of `words`, the likeliest first."""
    sample = b" ".join(words)
    if any(char > "\x7f" for char in sample.decode("utf-8", "ignore")) and _mostly_utf8(words):
        return []
    readings: dict[str, str] = {}
    for page in _PAGES:
        try:
            text = sample.decode(page)
        except UnicodeDecodeError:
            continue
        if text not in readings and _reads_well(text, page):
            readings[text] = page
    pages = list(readings.values())
    pages = [page for page in pages if page not in _RARE_PAGES] or pages
    if "cp1252" in pages:
        return ["cp1252"]
    if len(pages) > 1:
        in_one_language = [
            page for text, page in readings.items() if page in pages and _spellable(text, page)
        ]
        pages = in_one_language or pages
    return _by_letter_frequency(sample, pages) if len(pages) > 1 else pages


def _mostly_utf8(words: list[bytes]) -> bool:
    valid = sum("\ufffd" not in word.decode("utf-8", "replace") for word in words)
    return 3 * valid >= len(words)


def _reads_well(text: str, page: str) -> bool:
    if any(not (char.isascii() or char.isalpha() or char in _PUNCTUATION) for char in text):
        return False
    if re.search(r"[^\W\d_][\xa0–—‘“”„«»·…°€][^\W\d_]", text.replace("\xa0", " ")):
        return False
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    return all(_cased_like_a_word(word) and _word_fits(word, page) for word in words)


def _cased_like_a_word(word: str) -> bool:
    pairs = pairwise(word)
    return not any(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairs)


def _word_fits(word: str, page: str) -> bool:
    if page in _SCRIPTS:
        return re.fullmatch(_SCRIPTS[page], word.lower()) is not None
    bare = unicodedata.normalize("NFD", word) != word
    mostly_accents = len(word) > 2 and bare and not any(map(str.isascii, word))
    return not mostly_accents and _spellable(word, page)


def _spellable(text: str, page: str) -> bool:
    letters = {char for char in text if char.isalpha() and not char.isascii()}
    return any(
        all(letter in alphabet or letter.lower() in alphabet for letter in letters)
        for alphabet in _ALPHABETS.get(page, ())
    )


def _by_letter_frequency(sample: bytes, pages: list[str]) -> list[str]:
    """Keep the one page whose text is clearly the most like a language, or else all."""
    from charset_normalizer import from_bytes

    scores = {}
    for page in pages:
        match = from_bytes(sample, cp_isolation=[page], enable_fallback=False).best()
        scores[page] = match.coherence if match else 0.0
    ranked = sorted(pages, key=lambda page: -scores[page])
    return ranked[:1] if scores[ranked[0]] > scores[ranked[1]] + 0.3 else pages
