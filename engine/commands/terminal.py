"""Text for a terminal, which a control character in the name of a file or a set must not reach."""

import sys


def printable(text: str) -> str:
    """Return `text` with a question mark for each character that does not print."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def say(sentence: str, end: str = "\n") -> None:
    """Tell the user something on standard error, so that standard output holds the results alone."""
    print(printable(sentence), end=end, file=sys.stderr, flush=True)
