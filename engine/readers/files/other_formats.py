"""Formats that are known, but hold no table that can be read. Each is refused by its name."""

import re
from pathlib import PurePath

from ...errors import InputError
from ...messages import say
from .decoding import wide_encoding

_HEAD_BYTES = 4096
_STARTS = {
    "PDF": r"%PDF",
    "RTF": r"\{\\rtf",
    "JSON": r'\[\s*[{\[]|\{\s*"',
    "NCX": r"(?://.*\s+)*:(?:OPTIONS|JOB|BAR)\s",
    "BVBS": r"BF(?:2D|3D|WE|MA|GT|AU)@",
    "IFC": r"ISO-10303-21;[\s\S]*FILE_SCHEMA\s*\(\s*\(\s*'IFC|(?:<\?xml.*?>\s*)?<(?:\w+:)?ifcXML",
    "STEP": r"ISO-10303-21;",
    "DXF": r"(?:999\s*\n.*\s+)*0\s*\n\s*SECTION\s|AutoCAD Binary DXF",
}
_SUFFIXES = {".ncx": "NCX", ".bvbs": "BVBS", ".ifc": "IFC", ".ifczip": "IFC", ".dxf": "DXF"}


def refuse_other_formats(data: bytes, file: str) -> None:
    """Raise if the file starts like one of these formats, or is named as one that has many dialects."""
    head = data[:_HEAD_BYTES].decode(wide_encoding(data) or "utf-8", "replace").lstrip("\ufeff \t\r\n")
    by_start = (name for name, start in _STARTS.items() if re.match(start, head, re.IGNORECASE))
    if name := next(by_start, _SUFFIXES.get(PurePath(file).suffix.lower())):
        raise InputError(
            say(
                "This file is in the {format} format, which Binsight does not read. "
                "Export the list as xlsx or CSV, or copy its cells and paste them.",
                format=name,
            )
        )
