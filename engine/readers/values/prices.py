"""A price as people write it. Stock files, the rack's fields, the home page and the flags all take the same."""

import re

from .numerals import plain

CURRENCY = re.compile(
    r"(?:r|us|ca?|au?|nz)?\$|[€£¥₽₹₺₴₩]|(?<![^\W\d])"
    r"(?:usd|eur|euros?|gbp|brl|chf|sfr|fr|cad|aud|nzd|mxn|pln|zł|zl|czk|kč|kc|huf|sek|nok|dkk|kr|ron|lei|try|tl|rub|руб"
    r"|грн|inr|rs|zar|jpy|cny|元|円)(?![^\W\d])\.?"
)
_NO_CENTS = re.compile(r"[.,]?-+$")
_AMOUNT = re.compile(r"[\d.,' ]*\d[\d.,' ]*(?:e[+-]?\d+)?")


def without_currency(text: str) -> str:
    """Return `28,50` for `28,50 zł`, and `28` for `Fr. 28.–`."""
    return _NO_CENTS.sub("", CURRENCY.sub("", plain(text)).strip()).strip()


def is_amount(number: str) -> bool:
    """Whether a text without its currency is a number, zero or more, with no unit."""
    return bool(_AMOUNT.fullmatch(number))
