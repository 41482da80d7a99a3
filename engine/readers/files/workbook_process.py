"""A script: a workbook on standard input, its sheets as JSON on standard output.

A few kilobytes of workbook can ask the parser for all the memory there is, and it then ends its process.
So it gets a process of its own, which `workbooks.py` watches. The only argument is the limit on cells.

calamine gives the values. What it omits is read from the XML: what is hidden or struck through, errors, formulas with
no value, and leading zeros. That is slower, so the XML parser is spared what holds no hint of one of these.
"""

import io
import json
import re
import sys
import zipfile
from bisect import bisect
from collections.abc import Iterator
from itertools import accumulate
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

_LAST_COLUMN, _LAST_ROW = 16_384, 1_048_576  # of a sheet
_XLSX_HINTS = (
    rb"""hidden\s*=\s*["'][1t]""",
    rb"strike",
    rb"""ht\s*=\s*["'][0.]+["']""",
    rb"""width\s*=\s*["'][0.]+["']""",
    rb'"e"',  # the type of an error
    rb"'e'",
    rb"f>(?<=[/:]f>)(?!<(?:\w+:)?v>[^<])(?=\s*<)",  # a formula ends, and no value follows
)
_FORMULA_OF_ZERO = rb"f>\s*<(?:\w+:)?v>0<"
_STYLE, _VALUE = rb"""s\s*=\s*["'](\d+)["']""", rb"v>(\d+)<"
_ODS_HINTS = (rb"""visibility\s*=\s*["'](?!visible)""", rb"""line-through-style\s*=\s*["'](?!none)""", rb">0\d+<")
_ZERO_PADDED = re.compile(r'(?:"([^"]*)"|\\(.))?(00+)')  # a number format such as `0000` or `"P-"000`


class Marks:
    """What calamine omits of one sheet. Rows count from 1 and columns from 0."""

    def __init__(self) -> None:
        self.hidden_rows: list[int] = []
        self.hidden_columns: list[int] = []
        self.struck: list[tuple[int, int]] = []
        self.shown: list[tuple[int, int, str]] = []  # the text of cells that show something other than their value


def sheets_of(data: bytes, most_cells: int) -> dict[str, Any]:
    """Return the worksheets, or the name of the fault."""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        most_cells -= (last_row + 1) * (last_column + 1)
        if most_cells < 0:
            return {"fault": "cells"}
        sheets.append(
            {
                "name": about.name,
                "visible": about.visible == SheetVisibleEnum.Visible,
                "merged": sheet.merged_cell_ranges or [],
                "rows": sheet.to_python(skip_empty_area=False),
            }
        )
    marks = _marks_by_sheet(data)
    return {"sheets": [sheet | vars(marks.get(str(sheet["name"]), Marks())) for sheet in sheets]}


def _marks_by_sheet(data: bytes) -> dict[str, Marks]:
    if not data.startswith(b"PK"):
        return {}
    archive = zipfile.ZipFile(io.BytesIO(data))
    if _part(archive, "xl/workbook.xml"):
        return _Xlsx(archive).marks_by_sheet()
    content, styles = _part(archive, "content.xml"), _part(archive, "styles.xml")
    if content and any(re.search(hint, xml) for hint in _ODS_HINTS for xml in (styles, content)):
        return _ods_marks(content, _ods_struck_styles(styles, content))
    return {}


class _Xlsx:
    """An xlsx file, with what its sheets share: styles and texts, each known by its number."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._workbook, styles = self._tree("xl/workbook.xml"), self._tree("xl/styles.xml")
        self._was_never_opened = any(_is_on(e.get("fullCalcOnLoad")) for e in self._workbook.iterfind("{*}calcPr"))
        fonts = _struck_numbers(styles.iterfind("{*}fonts/{*}font"))
        formats = {e.get("numFmtId"): e.get("formatCode", "") for e in styles.iterfind("{*}numFmts/{*}numFmt")}
        self._struck_styles, self._padded_styles = set[str](), dict[str, tuple[str, int]]()
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            if style.get("fontId") in fonts:
                self._struck_styles.add(str(number))
            if padded := _ZERO_PADDED.fullmatch(formats.get(style.get("numFmtId"), "")):
                self._padded_styles[str(number)] = (padded[1] or padded[2] or "", len(padded[3]))
        texts = _part(archive, "xl/sharedStrings.xml")
        self._struck_texts = _struck_numbers(_elements(texts, "si")) if b"strike" in texts else set()

    def marks_by_sheet(self) -> dict[str, Marks]:
        targets = {link.get("Id"): link.get("Target", "") for link in self._tree("xl/_rels/workbook.xml.rels")}
        marks = {}
        for sheet in self._workbook.iterfind("{*}sheets/{*}sheet"):
            target = targets.get(_attributes(sheet).get("id"), "")
            xml = _part(self._archive, target[1:] if target.startswith("/") else f"xl/{target}")
            if hints := self._hints(xml):
                marks[sheet.get("name", "")] = self._marks(_rows_around(xml, hints))
        return marks

    def _tree(self, name: str) -> Element:
        return fromstring(_part(self._archive, name) or b"<none/>")

    def _hints(self, xml: bytes) -> list[int]:
        """Return every place in a sheet's bytes where a mark could be."""
        places = [found.start() for hint in _XLSX_HINTS for found in re.finditer(hint, xml)]
        if self._was_never_opened:
            places += [found.start() for found in re.finditer(_FORMULA_OF_ZERO, xml)]
        for pattern, numbers in ((_STYLE, {*self._struck_styles, *self._padded_styles}), (_VALUE, self._struck_texts)):
            if numbers:
                places += [found.start() for found in re.finditer(pattern, xml) if found[1].decode() in numbers]
        return places

    def _marks(self, xml: bytes) -> Marks:
        marks, row = Marks(), 0
        for element in _elements(xml, "col", "row"):
            is_hidden = _is_on(element.get("hidden")) or not float(element.get("ht") or element.get("width") or 1)
            if element.tag.endswith("row"):
                row = int(element.get("r") or row + 1)
                self._mark_cells(element, row, marks)
                if is_hidden:
                    marks.hidden_rows.append(row)
            elif is_hidden:
                marks.hidden_columns += range(
                    int(element.attrib["min"]) - 1, min(int(element.attrib["max"]), _LAST_COLUMN)
                )
        return marks

    def _mark_cells(self, cells: Element, row: int, marks: Marks) -> None:
        space, column = cells.tag.removesuffix("row"), -1
        value_tag, formula_tag = space + "v", space + "f"
        for cell in cells:
            address = cell.get("r")
            column = _COLUMNS[address.rstrip("0123456789")] if address else column + 1
            kind, style, value = cell.get("t", "n"), cell.get("s", ""), cell.findtext(value_tag, "")
            has_struck_text = value in self._struck_texts if kind == "s" else kind == "inlineStr" and _is_struck(cell)
            if has_struck_text or (style in self._struck_styles and len(cell)):
                marks.struck.append((row, column))
            if kind == "e":
                marks.shown.append((row, column, value))
            elif value in ("", "0") and (formula := cell.findtext(formula_tag)):
                if self._was_never_opened if value else kind != "str":
                    marks.shown.append((row, column, f"={formula}"))
            elif style in self._padded_styles and kind == "n" and value.removesuffix(".0").isdigit():
                prefix, digits = self._padded_styles[style]
                marks.shown.append((row, column, prefix + value.removesuffix(".0").zfill(digits)))


class _Columns(dict[str, int]):
    """0 for A, and 26 for AA."""

    def __missing__(self, letters: str) -> int:
        before = self[letters[:-1]] + 1 if len(letters) > 1 else 0
        return self.setdefault(letters, 26 * before + ord(letters[-1].upper()) - ord("A"))


_COLUMNS = _Columns()


def _rows_around(xml: bytes, places: list[int]) -> bytes:
    """Return a sheet less the rows that hold none of these places. Where rows have to be counted, all stay."""
    end = re.search(rb"</((?:\w+:)?row)>", xml)
    if not end or xml.count(b"<%s r=" % end[1]) < xml.count(b"<%s " % end[1]) + xml.count(b"<%s>" % end[1]):
        return xml
    pieces = xml.split(end[0])
    piece_ends = list(accumulate(len(piece) + len(end[0]) for piece in pieces))
    kept = {0, len(pieces) - 1, *(bisect(piece_ends, place) for place in places)}
    return end[0].join(pieces[number] for number in sorted(kept))


def _struck_numbers(fonts_or_texts: Iterator[Element]) -> set[str]:
    return {str(number) for number, element in enumerate(fonts_or_texts) if _is_struck(element)}


def _is_struck(font_or_text: Element) -> bool:
    return any(_is_on(e.get("val", "1")) for e in font_or_text.iter() if e.tag.endswith("strike"))


def _is_on(switch: str | None) -> bool:
    return switch in ("1", "true")


def _ods_marks(content: bytes, struck: set[str]) -> dict[str, Marks]:
    marks: dict[str, Marks] = {}
    sheet, column_styles, rows = Marks(), dict[int, str](), range(1, 1)
    for element in _elements(content, "table-column", "table-row", "table"):
        given = _attributes(element)
        is_hidden = given.get("visibility") in ("collapse", "filter")
        if element.tag.endswith("table-row"):
            rows = _repeated(rows.stop, given.get("number-rows-repeated"), _LAST_ROW + 1)
            _mark_ods_cells(element, rows, column_styles, struck, sheet)
            if is_hidden:
                sheet.hidden_rows += rows
        elif element.tag.endswith("table-column"):
            columns = _repeated(len(column_styles), given.get("number-columns-repeated"), _LAST_COLUMN)
            column_styles |= dict.fromkeys(columns, given.get("default-cell-style-name", ""))
            if is_hidden:
                sheet.hidden_columns += columns
        else:
            marks[given.get("name", "")] = sheet
            sheet, column_styles, rows = Marks(), {}, range(1, 1)
    return marks


def _ods_struck_styles(*parts: bytes) -> set[str]:
    """Return the names of the styles that strike through, by their own word or by their parent's."""
    struck: set[str] = set()
    for part in filter(None, parts):
        for style in _elements(part, "style", "automatic-styles"):
            if style.tag.endswith("automatic-styles"):
                break  # the sheets follow
            given = _attributes(style, *style)
            inherited = "solid" if given.get("parent-style-name") in struck else "none"
            if given.get("text-line-through-style", inherited) != "none":
                struck.add(given["name"])
    return struck


def _mark_ods_cells(cells: Element, rows: range, column_styles: dict[int, str], struck: set[str], marks: Marks) -> None:
    columns, row_style = range(0), _attributes(cells).get("default-cell-style-name")
    for cell in cells:
        given = _attributes(cell)
        columns = _repeated(columns.stop, given.get("number-columns-repeated"), _LAST_COLUMN)
        if "value-type" not in given:
            continue
        if struck:
            in_runs = any(_attributes(run).get("style-name") in struck for line in cell for run in line)
            style = given.get("style-name") or row_style
            crossed = [k for k in columns if in_runs or (style or column_styles.get(k)) in struck]
            marks.struck += [(row, k) for row in rows for k in crossed]
        text = "".join(cell.itertext()).strip()
        if text.startswith("0") and text.lstrip("0") == given.get("value"):
            marks.shown += [(row, k, text) for row in rows for k in columns]


def _repeated(first: int, times: str | None, end: int) -> range:
    return range(first, min(first + int(times or 1), end))


def _part(archive: zipfile.ZipFile, name: str) -> bytes:
    return archive.read(name).lstrip() if name in archive.NameToInfo else b""


def _elements(xml: bytes, *names: str) -> Iterator[Element]:
    """Yield the elements with these names, in whatever namespace. Each is emptied afterwards, to save memory."""
    endings = tuple("}" + name for name in names)
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.endswith(endings) or element.tag in names:
            yield element
            element.clear()


def _attributes(*elements: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for element in elements for name, value in element.items()}


if __name__ == "__main__":
    print("started", flush=True)  # with this line missing, the fault is not the workbook's
    try:
        answer = sheets_of(sys.stdin.buffer.read(), int(sys.argv[1]))
    except PasswordError:
        answer = {"fault": "password"}
    except MemoryError:
        answer = {"fault": "memory"}
    except Exception as error:  # calamine has no class of its own for a limit, and only says so
        answer = {"fault": "cells" if "limit" in str(error).lower() else "damaged"}
    sys.stdout.write(json.dumps(answer, default=lambda moment: str(moment).removesuffix(" 00:00:00")))
