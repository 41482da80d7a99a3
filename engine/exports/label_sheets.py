"""The label sheets and rolls that can be printed on. Measures are in millimetres; labels are centred on the page."""

from typing import NamedTuple

_A4, _LETTER = (210.0, 297.0), (215.9, 279.4)
_DYMO_ENDS = 6.5  # its drivers print nothing in the first 5.7 to 6 mm, and either end of the page may come first


class Sheet(NamedTuple):
    """A page of labels. On a roll, a page is one label."""

    title: str
    page: tuple[float, float]
    label: tuple[float, float]
    columns: int = 1
    rows: int = 1
    gap: float = 0.0  # between two columns
    padding: tuple[float, float] = (2.2, 2.2)  # left and right, top and bottom; more where a printer cannot reach

    def corner(self, place: int) -> tuple[float, float]:
        """Return the top left corner of a page's label, from the page's bottom left. They run row by row."""
        (page_width, page_height), (width, height) = self.page, self.label
        row, column = divmod(place, self.columns)
        left = (page_width - self.columns * (width + self.gap) + self.gap) / 2
        return left + column * (width + self.gap), (page_height + self.rows * height) / 2 - row * height


SHEETS = {
    "a4-21": Sheet("A4, 21 labels of 63.5 × 38.1 mm (L7160)", _A4, (63.5, 38.1), 3, 7, 2.54),
    "a4-24": Sheet("A4, 24 labels of 70 × 37 mm (3474)", _A4, (70, 37), 3, 8, padding=(5, 5)),
    "a4-14": Sheet("A4, 14 labels of 99.1 × 38.1 mm (L7163)", _A4, (99.1, 38.1), 2, 7, 2.5),
    "letter-30": Sheet("Letter, 30 labels of 2 5/8 × 1 in (5160)", _LETTER, (66.675, 25.4), 3, 10, 3.175),
    "letter-10": Sheet("Letter, 10 labels of 4 × 2 in (5163)", _LETTER, (101.6, 50.8), 2, 5, 4.7625, (3, 3)),
    "roll-62x29": Sheet("Roll, 62 × 29 mm", (62, 29), (62, 29), padding=(3, 3)),
    "roll-89x36": Sheet("Roll, 89 × 36 mm", (89, 36), (89, 36), padding=(_DYMO_ENDS, 3)),
    "roll-102x51": Sheet("Roll, 4 × 2 in (102 × 51 mm)", (101.6, 50.8), (101.6, 50.8), padding=(3, 3)),
}
USUAL_SHEET = {"A4": "a4-21", "Letter": "letter-30"}
