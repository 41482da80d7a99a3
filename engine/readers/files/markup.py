"""The HTML and the XML Spreadsheet 2003 that business systems save under the name `.xls`."""

import re
from collections import defaultdict
from html.parser import HTMLParser
from typing import Any

from ...errors import InputError
from ...messages import say
from ..values.cells import size_in
from .decoding import decode
from .opening import Opening
from .table import MAX_COLUMNS, Row, Stored, Table, check_extent
from .workbooks import Sheet

_START = re.compile(r"\s*<(?:\?xml|!doctype|!--|html|head|body|table|meta|style|div|workbook)", re.IGNORECASE)
_HEAD_BYTES = 4096
_ROW_TAGS, _CELL_TAGS = ("tr", "row"), ("td", "th", "cell")
_AFTER_A_ROW = ("tr", "tbody", "tfoot", "body", "html")  # some programs end a report so, with its table open
_STRIKING_TAGS = ("s", "strike", "del")
_UNSEEN_TAGS = ("script", "style", "comment")


def is_markup(data: bytes) -> bool:
    """Tell by the first tag, in any Unicode encoding."""
    head = data[:_HEAD_BYTES].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")
    return bool(_START.match(head.decode("latin-1")))


def markup_sheets(data: bytes, opening: Opening) -> list[Sheet]:
    """Return each worksheet. The tables of an HTML page are one sheet, as they are in a spreadsheet."""
    text, encoding = decode(data, opening)
    parser = _Parser()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # the parser's way to refuse a damaged declaration
        parser.sheets.clear()
    sheets = {name: rows for name, rows in parser.sheets.items() if any(rows)}
    if not sheets:
        raise InputError(
            say("This file holds HTML or XML with no table. Save the list as xlsx or CSV, or paste its cells.")
        )
    if parser.is_in_table and parser.last_end_tag not in _AFTER_A_ROW:
        raise InputError(say("This HTML or XML file ends inside its table; it is cut short. Save the list again."))
    unclosed = say("The file never closes its table. Check that no row is missing at its end.")
    notes = (unclosed,) if parser.is_in_table else ()
    names = tuple(filter(None, sheets))
    return [
        Sheet(Table(rows, range(1, len(rows) + 1), name, names, encoding, notes=notes, **parser.marks_of(name)), True)
        for name, rows in sheets.items()
    ]


class _Parser(HTMLParser):
    """Gathers cells. It follows no link and expands no entity but HTML's own."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self.sheets = {"": self.rows}
        self.is_in_table = False
        self.last_end_tag = ""  # "" if a cell has started since
        self._text: list[str] | None = None  # of the open cell
        self._across = self._down = 1
        self._is_number = self._is_unseen = False
        self._merged: dict[int, tuple[int, str]] = {}  # by column: the last row that a cell covers, and its name
        self._cells = 0
        self._sheet = ""
        self._marks: dict[tuple[str, str], set[Any]] = defaultdict(set)  # by sheet and field of `Table`
        self._style, self._struck_styles = "", set[str]()
        self._columns = 0  # that the sheet has declared

    def marks_of(self, sheet: str) -> dict[str, Any]:
        """Return what a sheet hides or strikes through, as fields of `Table`."""
        return {name: frozenset(self._marks[sheet, name]) for name in ("hidden_rows", "hidden_columns", "struck")}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = tag.removeprefix("ss:"), {name.removeprefix("ss:"): value or "" for name, value in attrs}
        if tag == "worksheet":
            self._end_cell()
            self.rows, self._merged = self.sheets.setdefault(given.get("name", ""), []), {}
        elif tag in _ROW_TAGS:
            self._end_cell()
            number = max(_whole(given, "index"), len(self.rows) + 1)
            check_extent(number, self._cells + number - len(self.rows))
            self._cells += number - len(self.rows)
            self.rows += [[] for _ in range(number - len(self.rows))]
        elif tag in _CELL_TAGS and self.rows:
            self._start_cell(given)
        elif tag == "data" and not self._is_unseen:
            self._is_number = given.get("type") == "Number"
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")
        if given or tag in _STRIKING_TAGS or tag in ("worksheet", "column"):
            self._note_marks(tag, given)
        self.is_in_table |= tag == "table"
        self._is_unseen |= tag in _UNSEEN_TAGS

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        self.last_end_tag = tag
        if tag in (*_CELL_TAGS, *_ROW_TAGS, *_AFTER_A_ROW, "table"):
            self._end_cell()
        self.is_in_table &= tag != "table"
        self._is_unseen &= tag not in _UNSEEN_TAGS

    def handle_data(self, data: str) -> None:
        if self._text is not None and not self._is_unseen:
            self._text.append(data)

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def _note_marks(self, tag: str, given: dict[str, str]) -> None:
        style = given.get("style", "").replace(" ", "").lower()
        is_hidden = given.get("hidden", "0") != "0" or "display:none" in style
        if tag == "worksheet":
            self._sheet, self._columns = given.get("name", ""), 0
        elif tag == "style":
            self._style = given.get("id", "")
        elif tag == "font" and given.get("strikethrough") == "1":
            self._struck_styles.add(self._style)
        elif tag == "column":
            first = max(_whole(given, "index") - 1, self._columns)
            self._columns = min(first + 1 + _whole(given, "span"), MAX_COLUMNS)
            self._marks[self._sheet, "hidden_columns"].update(range(first, self._columns) if is_hidden else ())
        elif tag in _ROW_TAGS and is_hidden:
            self._marks[self._sheet, "hidden_rows"].add(len(self.rows))
        elif self.rows and (
            tag in _STRIKING_TAGS or "line-through" in style or given.get("styleid") in self._struck_styles
        ):
            self._marks[self._sheet, "struck"].add((len(self.rows), len(self.rows[-1])))

    def _start_cell(self, given: dict[str, str]) -> None:
        self._end_cell()
        row, column = self.rows[-1], min(_whole(given, "index") - 1, MAX_COLUMNS)
        while True:
            last_row, name = self._merged.get(len(row), (0, ""))
            if last_row < len(self.rows) and len(row) >= column:
                break
            row.append(name if last_row >= len(self.rows) else "")
            self._cells += 1
        self._text, self._is_number, self.last_end_tag = [], False, ""
        self._across = min(max(_whole(given, "colspan"), _whole(given, "mergeacross") + 1), MAX_COLUMNS)
        self._down = max(_whole(given, "rowspan"), _whole(given, "mergedown") + 1)

    def _end_cell(self) -> None:
        if self._text is None:
            return
        text, self._text = " ".join("".join(self._text).split()), None
        row = self.rows[-1]
        for offset in range(self._across if self._down > 1 else 0):  # as in a workbook, a merged number stays put
            self._merged[len(row) + offset] = (len(self.rows) + self._down - 1, "" if offset or size_in(text) else text)
        row += [Stored(text) if self._is_number and not text.isdigit() else text, *[""] * (self._across - 1)]
        self._cells += self._across
        check_extent(len(self.rows), self._cells)


def _whole(given: dict[str, str], name: str) -> int:
    text = given.get(name, "")
    return int(text[:9]) if text.isdecimal() else 0
