"""Bytes to text."""

import codecs
import re
import unicodedata
from itertools import pairwise

from tlcore.model.errors import InputError, quoted
from tlcore.reading.findings import Note, Stage, ask
from tlcore.reading.headings.hints import hint
from tlcore.reading.options import ReadOptions

# Each with the letters beyond ASCII that its languages commonly use.
_LATIN_PAGES = {
    "cp1252": ("Western European", ("àâçéèêëîïôùûüœ", "äöüß", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé")),
    "cp1250": ("Central European", ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľô", "áéíóöőúüű", "ăâîşţ", "čćđšž")),
    "cp1254": ("Turkish", ("çğıöşüâî̇",)),
    "cp1257": ("Baltic", ("ąčęėįšųūž", "āčēģīķļņšūž")),
    "mac_roman": ("Western European, Mac", ("àâçéèêëîïôùûü", "äöüß", "áéíóúñ")),
    "cp850": ("Western European, DOS", ("àâçéèêëîïôùûü", "äöüß", "áéíóúñ")),
}
_OTHER_PAGES = {
    "cp1251": "Cyrillic",
    "cp949": "Korean",
    "gb18030": "Simplified Chinese",
    "cp932": "Japanese",
    "cp950": "Traditional Chinese",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
}
ENCODINGS = {
    page: f"{name} ({page})"
    for page, name in ({page: name for page, (name, _) in _LATIN_PAGES.items()} | _OTHER_PAGES).items()
} | {"utf-8": "Unicode (UTF-8)"}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# These pages list their common ideographs first.
_FIRST_RARE = {"gb18030": b"\xd8", "cp950": b"\xc7"}
_STRAY = re.compile("[\udc80-\udcff]")


def decode(data: bytes, options: ReadOptions) -> Stage[str]:
    text = (yield from _decode(data, options)).lstrip("\ufeff").rstrip("\x1a\0")
    start = text[:4000].lstrip()
    binary = len(re.findall("[\x01-\x08\x0e-\x1a]", start)) > 2 + len(start) // 50
    if binary or start.lower().startswith(("%pdf", "{\\rtf", "<?xml", "<!doctype", "<html", "<table")):
        raise InputError("This file is neither plain text nor a workbook. Save the list as CSV or .xlsx.")
    # Line ends that were converted twice have a second carriage return.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes, options: ReadOptions) -> Stage[str]:
    if wide := _wide_encoding(data):
        return _strictly(data, wide)
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    if not strays:
        return text
    # East Asian code pages pass for UTF-8 here and there, but hardly for a whole cell.
    sound = "".join(cell for cell in re.split("[\n,;\t]", text) if not _STRAY.search(cell))
    evidence = max(len(re.findall("[^\0-\x7f]", sound)), len(re.findall("[À-ÿ]", text)))
    if not options.encoding and evidence >= strays:
        line = text.count("\n", 0, next(_STRAY.finditer(text)).start()) + 1
        yield Note(
            f"The file is in the encoding UTF-8, but for some letters from line {line} on. Check them."
        )
        return _STRAY.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    sample = b"\n".join([line[:300] for line in data[:200_000].splitlines() if not line.isascii()][:100])
    prompt = "The file does not name its text encoding, so check the letters in the names."
    return _strictly(data, str((yield from ask(options, "encoding", prompt, _guess_page(sample), ENCODINGS))))


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 5 > 5 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(
            f"The encoding is {quoted(encoding)}. Choose one of: {', '.join(ENCODINGS)}."
        ) from None
    except ValueError:
        raise InputError(
            f"The file is not text in the encoding {encoding}. Choose another, or save it as CSV UTF-8."
        ) from None


def _guess_page(sample: bytes) -> str:
    texts = {page: sample.decode(page, "replace") for page in (*_LATIN_PAGES, *_OTHER_PAGES)}
    texts = {page: text for page, text in texts.items() if "\ufffd" not in text.rstrip("\ufffd")}
    # Latin scripts have an accent here and there; the others have whole words beyond ASCII.
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    latin = sum(length for length in runs if length > 2) <= sum(runs) / 3
    ranked = sorted((p for p in texts if p in _LATIN_PAGES), key=lambda page: _oddness(page, texts[page]))
    others = _by_likelihood(sample, [page for page in texts if page in _OTHER_PAGES])
    pages = ranked + others if latin else others + ranked
    return max(pages, key=lambda page: _known_headings(page, texts[page]), default="cp1252")


def _oddness(page: str, text: str) -> int:
    """How many characters are foreign to the page's best-fitting language."""
    letters = [c for c in text.lower() if not c.isascii() and c not in "°ºµø×±–—’“”€½¼¾²\xa0"]
    capitals = sum(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text))
    return capitals + min(sum(c not in alphabet for c in letters) for alphabet in _LATIN_PAGES[page][1])


def _by_likelihood(sample: bytes, pages: list[str]) -> list[str]:
    from charset_normalizer import from_bytes

    # A sample that mentions "charset=..." declares nothing; and one match stands for all pages that agree.
    matches = from_bytes(sample, cp_isolation=pages, preemptive_behaviour=False) if pages else ()
    found = [page for match in matches for page in match.could_be_from_charset]
    found = [page for page in found if page != "cp874"]  # nearly any bytes are Thai letters
    ranked = sorted(pages, key=lambda page: found.index(page) if page in found else len(found))
    return sorted(ranked, key=lambda page: _rare_share(sample.decode(page, "ignore"), page) > 0.15)


def _rare_share(text: str, page: str) -> float:
    """A wrong page gives symbols, rare ideographs, and capitals in the middle of words."""
    everyday = {"gb18030": "gb2312", "cp949": "euc_kr", "cp932": "shift_jis"}.get(page, page)
    foreign = [(before, c) for before, c in zip(" " + text, text, strict=False) if not c.isascii()]
    rare = sum(
        (unicodedata.category(c)[0] not in "LM" and c not in "，、。：（）")
        or not b"" < c.encode(everyday, "ignore") < _FIRST_RARE.get(page, b"\xff\xff")
        or "\uff61" <= c <= "\uff9f"
        or (before.islower() and c.isupper())
        or (page == "cp949" and not "가" <= c <= "힣")
        for before, c in foreign
    )
    return rare / max(len(foreign), 1)


def _known_headings(page: str, text: str) -> int:
    """A wrong page breaks words up, and leaves scraps such as "t" that pass for headings too."""
    cells = [cell for cell in re.split(r"[,;\t\n|]", text[:600])[:40] if not cell.isascii()]
    sound = [cell for cell in cells if page not in _LATIN_PAGES or not _oddness(page, cell)]
    # A heading that is known by its ASCII letters alone speaks for no page.
    return sum(_is_known(cell) and not _is_known(cell.encode("ascii", "ignore").decode()) for cell in sound)


def _is_known(heading: str) -> bool:
    role, strength = hint(heading)
    return strength > (2 if role == "id" else 1)
