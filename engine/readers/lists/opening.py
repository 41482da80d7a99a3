"""Opening a file with the words of item lists and the user's choices."""

from ..files import sources
from ..files.opening import Opening, Unclear
from ..files.workbooks import Sheet
from .choices import Choices, Question
from .headers import is_known, title_of


def open_sheets(data: bytes, file: str, choices: Choices) -> list[Sheet]:
    """Return every sheet of a file, or raise the question that stands in the way."""
    opening = Opening(_role_of, is_known, choices.format, choices.sheet, choices.encoding, choices.separator)
    try:
        return sources.open_sheets(data, file, opening)
    except Unclear as unclear:
        raise Question(unclear.message, unclear.choice, unclear.answers) from None


def _role_of(name: str) -> str:
    return title_of(name).role
