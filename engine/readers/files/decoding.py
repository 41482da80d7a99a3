"""Bytes to text. A mark or valid UTF-8 settles the encoding; a code page is told by the words that it gives."""

import codecs
import re
from collections import Counter
from collections.abc import Callable

from ...errors import InputError
from ...messages import say
from .opening import Opening
from .table import quoted

# The letters that one language adds to ASCII. Statistical detectors need more text than a cut list has.
_WESTERN = ("äöüßé", "àâçéèêëîïôùûœ", "áàâãçéêíóôõú", "áéíñóúü", "àèéìòù", "åäöé", "åæøé")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_CYRILLIC = ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ",)
CODE_PAGES = {  # the likeliest first
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1251": _CYRILLIC,
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
    "cp1254": ("çğıöşüİ",),
    "iso8859-2": _CENTRAL,
    "cp866": _CYRILLIC,
    "koi8-r": _CYRILLIC,
    "cp1253": ("αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώ",),
}
ASIAN_CODE_PAGES = ("cp932", "gbk", "cp949", "big5")

_MARKS = (  # UTF-32's begin like UTF-16's, so they come first
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_SIGNS = "°º×Øø½¼¾²³µ€£§–—’‘“”«»№\xa0"  # at home in any language, but not inside a word
_SAMPLE_BYTES = 2**20
_SAMPLE_WORDS = 200
_CONVINCING = 0.7
_FOREIGN_WORD = re.compile(rb"[A-Za-z\x80-\xff]{1,60}")
_THOUSANDS_GAP = re.compile(rb"\d([\x80-\xff])\d{3}")  # likely a no-break space
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")


def decode(data: bytes, opening: Opening) -> tuple[str, str]:
    """Return the text and the name of its encoding."""
    name = opening.encoding or wide_encoding(data)
    if name:
        try:
            return data.decode(name), name
        except LookupError:
            raise InputError(
                say("{name} is not an encoding. Try utf-8, utf-16 or cp1252.", name=quoted(name))
            ) from None
        except UnicodeError:
            raise InputError(
                say("The file is not {encoding} text, or is cut short. Choose another encoding.", encoding=name)
            ) from None
    try:
        return data.decode("utf-8"), "utf-8"
    except UnicodeDecodeError:
        text = data.decode("utf-8", "surrogateescape")
    sample = text[:_SAMPLE_BYTES]
    strays = len(_ESCAPED_BYTE.findall(sample))
    if data.startswith(codecs.BOM_UTF8) or len(re.findall("[^\0-\x7f]", sample)) >= 2 * strays > 0:
        patch = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
        return text.translate(patch), "utf-8 and cp1252"  # edited on two systems
    name = _code_page(data, opening.is_known)
    return data.decode(name, "replace"), name


def wide_encoding(data: bytes) -> str:
    """Return the UTF-16 or UTF-32 that a mark shows, or that the zero bytes beside digits and line ends show."""
    for marks, name in _MARKS:
        if data.startswith(marks):
            return name
    head = data[:4096]
    if len(head) >= 4 and not any(head[2::4] + head[3::4]):
        return "utf-32-le"
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) / 10, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _code_page(data: bytes, is_known: Callable[[str], bool]) -> str:
    first = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, first.start()) + 1 if first else 0
    sample = data[start : start + _SAMPLE_BYTES]
    words = [word for word in dict.fromkeys(_FOREIGN_WORD.findall(sample)) if not word.isascii()][:_SAMPLE_WORDS]
    scores = {name: _score([word.decode(name, "replace") for word in words], name, is_known) for name in CODE_PAGES}
    if gap := _THOUSANDS_GAP.search(sample):
        scores = {name: score + (gap[1].decode(name, "replace") == "\xa0") / 4 for name, score in scores.items()}
    best = max(scores, key=scores.__getitem__)
    if scores[best] >= _CONVINCING or not words:
        return best
    if any(len(re.findall(rb"[A-Za-z]", word)) < len(word) / 2 > 1 for word in words):
        return _asian_code_page(sample.rpartition(b"\n")[0] or sample) or best
    return best


def _asian_code_page(sample: bytes) -> str:
    """Everyday Korean and Chinese each keep to a small part of their code page, which tells even a few words."""
    if re.fullmatch("[\0-\x7f가-힣]*", sample.decode("euc_kr", "replace")):
        return "cp949"
    if "\ufffd" not in sample.decode("gb2312", "replace"):
        return "gbk"
    if re.search("[ぁ-ヶ]", text := sample.decode("cp932", "replace")) and "\ufffd" not in text:
        return "cp932"
    from charset_normalizer import from_bytes

    match = from_bytes(sample, cp_isolation=[*ASIAN_CODE_PAGES]).best()
    return match.encoding if match else ""


def _score(words: list[str], code_page: str, is_known: Callable[[str], bool]) -> float:
    """Return the share of the foreign signs that fit one language, and a bonus for a column's name among the words."""
    signs = Counter(sign for word in words for sign in word if not sign.isascii())
    sound = Counter(sign for word in words if _is_sound(word) for sign in word if not sign.isascii())
    fitting = max(
        sum(times for sign, times in sound.items() if sign in letters + _SIGNS or sign.lower() in letters)
        for letters in CODE_PAGES[code_page]
    )
    anywhere = "".join(CODE_PAGES[code_page]) + _SIGNS
    loosely = sum(times for sign, times in sound.items() if sign in anywhere or sign.lower() in anywhere)
    named = any(is_known(word) and len(word) > 2 and _is_sound(word) for word in words)
    return (fitting + 3 * loosely) / (4 * signs.total() or 1) + named / 2


def _is_sound(word: str) -> bool:
    """Whether a word has one script, an ordinary use of capitals, and no sign in its middle."""
    for part in re.split("[\xa0×’–—]", word):
        letters = part.strip(_SIGNS.replace("Øø", ""))
        if not letters:
            continue
        latin = sum(sign < "\u0250" for sign in letters)
        if not letters.isalpha() or 0 < latin < len(letters):
            return False
        if latin > 2 and not any(map(str.isascii, letters)):
            return False
        if not (letters.replace("ß", "").isupper() or letters[1:] == letters[1:].lower()):
            return False
    return True
