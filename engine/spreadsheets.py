"""CSV for spreadsheets, in which users' text never turns into a formula, and safe file names."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[object]], *, mark_encoding: bool = True) -> bytes:
    """Return UTF-8 CSV, by default with the byte-order mark that Excel needs. Pass numbers as numbers, not as text."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_literal, header))
    writer.writerows(map(_literal, row) for row in rows)
    return text.getvalue().encode("utf-8-sig" if mark_encoding else "utf-8")


def file_name(title: str, extension: str) -> str:
    """Return a name that every file system takes, made from a user's title."""
    stem = re.sub(r"[^\w-]+", "_", title).strip("_-")[:60] or "binsight"
    if re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", stem, re.IGNORECASE):
        stem += "_"
    return f"{stem}.{extension}"


def _literal(cell: object) -> object:
    if isinstance(cell, str) and (cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r"))):
        return f"'{cell}"
    return cell
