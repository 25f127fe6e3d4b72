"""The encoding of a text file: by its mark, or by a guess that its words must bear out."""

import codecs
import re

from fatiguekit.io.tables.cells import plain
from fatiguekit.io.tables.source import Reading
from fatiguekit.io.tables.vocabulary import EAST_ASIAN

_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8-sig"),
)
_EAST_ASIAN_PAGES = {
    "cp932": "Japanese",
    "gbk": "simplified Chinese",
    "cp950": "traditional Chinese",
}
OTHER_PAGES = ", ".join(f'"{page}" for {name}' for page, name in _EAST_ASIAN_PAGES.items())
NOT_ASCII = r"[^\0-\x7f\xa0°«»№·–—]{2,}"
# A two-byte page read as a European one: heaps of accents, rare signs, capitals out of place.
_TWO_BYTES_AS_ONE = (
    r"[À-ÿ]{3}|[ƒ‚„†‡ˆ‹¦¨¬¯¸ЂЃѓЉЊЌЋЏђљњќћџјЈЅѕ]|[а-я]{2}[А-Я]{2}[а-я]|[À-ÖÙ-Þ][\d~^`{|}@]"
)
_SHOWN_BYTES = 2**16


def find_encoding(reading: Reading, sample: bytes) -> str:
    """The encoding of a file that starts with these bytes."""
    if given := reading.options.get("encoding"):
        try:
            _decoded(sample, given)
        except (LookupError, UnicodeError) as error:
            raise reading.error(f"encoding={given!r} does not fit it: {error}") from None
        return given
    for mark, encoding in _MARKS:
        if sample.startswith(mark):
            return encoding
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        _decoded(sample, "utf-8")
    except UnicodeDecodeError:
        reading.guessed_encoding = _code_page(sample[:_SHOWN_BYTES])
        return reading.guessed_encoding
    return "utf-8"


def is_garbled(text: str, guess: str) -> bool:
    """Whether text has lost a sign, or reads like no language in the guessed code page."""
    if "\ufffd" in text:
        return True
    if guess in _EAST_ASIAN_PAGES or not guess:
        return False
    runs = re.findall(NOT_ASCII, text)
    return any(not run.replace("²", "").isalpha() for run in runs) or bool(
        re.search(_TWO_BYTES_AS_ONE, text)
    )


def _decoded(sample: bytes, encoding: str) -> str:
    return codecs.getincrementaldecoder(encoding)().decode(sample)


def _code_page(sample: bytes) -> str:
    """An East Asian page if it shows words that we know, and else a European one."""
    # Cyrillic words are all high bytes; Western accents stand beside ASCII letters.
    words = [w for w in re.findall(rb"[A-Za-z\xc0-\xff]+", sample) if max(w) > 127]
    cyrillic = sum(len(word) > 1 and min(word) > 127 for word in words)
    european = "cp1251" if 3 * cyrillic > len(words) else "cp1252"
    if not is_garbled(sample.decode(european, errors="replace"), european):
        return european
    known = {european: 0}
    for page in _EAST_ASIAN_PAGES:
        try:
            text = _decoded(sample, page)
        except UnicodeDecodeError:
            continue
        signs = re.findall("[（）％℃μεσγΔ]", text)
        known[page] = 2 * len(re.findall(EAST_ASIAN, plain(text))) + len(signs)
    best, *others = sorted(known, key=known.__getitem__, reverse=True)
    return european if others and known[best] == known[others[0]] else best
