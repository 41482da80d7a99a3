"""The sample lists that ship with Binsight, and the template to fill in."""

import io
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

_FOLDER = Path(__file__).resolve().parents[3] / "data" / "samples"


@dataclass(frozen=True)
class Sample:
    """A made-up order, with the stock (`SIZE[:COUNT[:PRICE]]`), kerf and trim that suit it."""

    title: str
    path: Path
    stock: Sequence[str]
    kerf: str
    trim: str
    keep: str  # the shortest rest that is worth keeping
    names: Mapping[str, str] = field(default_factory=dict)  # of the stock, by its size
    limits: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by column, for each stock in turn
    apart: Sequence[str] = ()  # as `--apart` has them
    together: str = ""
    back_trim: str = ""
    angles: Sequence[str] = ()  # their columns
    depths: Mapping[str, str] = field(default_factory=dict)  # by material
    turns: Literal["none", "roll"] = "none"


def samples() -> list[Sample]:
    """Return the samples. The home page opens on the first."""
    listed = json.loads((_FOLDER / "samples.json").read_text(encoding="utf-8"))
    return [Sample(path=_FOLDER / sample.pop("file"), **sample) for sample in listed]


def template() -> bytes:
    """Return a workbook with the four columns, two rows to type over, and a sheet of hints."""
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True, "bottom": 1})
        text = workbook.add_format({"num_format": "@"})  # so that 3/4 does not turn into a date
        sheet = workbook.add_worksheet("List")
        for column, (width, style) in enumerate(((28, text), (14, text), (10, None), (24, text))):
            sheet.set_column(column, column, width, style)
        sheet.write_row(0, 0, ["Label", "Length (mm)", "Quantity", "Material"], bold)
        sheet.write_row(1, 0, ["Example rail", "2400", 5, "SHS 40x40x3"])
        sheet.write_row(2, 0, ["Example post", "1150", 8, "SHS 40x40x3"])
        sheet.freeze_panes(1, 0)
        hints = workbook.add_worksheet("Hints")
        hints.set_column(0, 0, 100)
        hints.write_column(
            0,
            0,
            [
                "Type over the two examples: one row for each part. Label and Material may stay empty.",
                "For another unit, change the header: Length (m), Length (in), Weight (kg) or Volume (l).",
                "Feet, inches and fractions can be typed as on a drawing: 6'-6 3/4\".",
                "Each material is planned by itself, with its own stock.",
            ],
        )
    return file.getvalue()
