"""Users' text in letters that the sheets' font has."""

import unicodedata
from functools import cache

from matplotlib.font_manager import FontProperties, findfont, get_font

_RIGHT_TO_LEFT = ("R", "AL")  # some versions of matplotlib print these in the wrong order


@cache
def _letters(family: str) -> frozenset[int]:
    plain, bold = (
        get_font(findfont(FontProperties(family=family, weight=weight))).get_charmap()
        for weight in ("normal", "bold")
    )
    return frozenset(plain.keys() & bold.keys())


def printable(text: str, family: str = "DejaVu Sans") -> str:
    r"""Return one line, with each letter that the font lacks transliterated.

    >>> printable("Þórður\tΩ Жук 温泉")
    'Þórður Ω Жук WenQuan'
    """
    composed = unicodedata.normalize("NFC", text)
    return "".join(_printable(letter, family) for letter in composed)


@cache
def _printable(letter: str, family: str) -> str:
    kind = unicodedata.category(letter)
    if kind in ("Cc", "Zl", "Zp"):
        return " "
    if kind == "Cf":  # marks of direction and of joining, which have no shape
        return ""
    if ord(letter) in _letters(family) and unicodedata.bidirectional(letter) not in _RIGHT_TO_LEFT:
        return letter
    from anyascii import anyascii

    return anyascii(letter) or "?" * (not kind.startswith("M"))
