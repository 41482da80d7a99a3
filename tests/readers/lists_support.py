"""Short ways to read a list in a test. `/` between spaces ends a line."""

import io
from fractions import Fraction

import xlsxwriter

from engine.readers.lists.choices import Choices
from engine.readers.lists.reading import read_file


def reading(source, **choices):
    data = source if isinstance(source, bytes) else source.replace(" / ", "\n").encode()
    return read_file(data, "list.csv", Choices(**choices))


def item_list(source, **choices):
    read = reading(source, **choices)
    assert read.item_list, read.all_questions
    return read.item_list


def amounts(source, **choices):
    """Return the items as `2400x5 745.5x8`."""
    return " ".join(f"{float(item.size):.12g}x{item.quantity}" for item in item_list(source, **choices).items)


def materials(source, **choices):
    return [item.material for item in item_list(source, **choices).items]


def question(source, **choices):
    """Return the name of the choice that the first question is about."""
    read = reading(source, **choices)
    assert read.questions, read.error or read.item_list or read.faults
    return read.questions[0].choice


def faults(source, **choices):
    """Return, by row, why each row that stands in the way of a plan does so."""
    read = reading(source, **choices)
    assert read.item_list is None, read.item_list
    assert read.error is None
    doubts = {entry.row: f"{entry.text} {entry.doubt.why}" for entry in read.entries if entry.doubt}
    return doubts | {entry.row: str(entry.fault.text) for entry in read.faults}


def refusal(source, **choices):
    read = reading(source, **choices)
    assert read.item_list is None
    return str(read.error or read.questions[-1])


def workbook(sheets, finish=lambda book: None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "d-mmm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, [float(cell) if isinstance(cell, Fraction) else cell for cell in row])
        finish(book)
    return file.getvalue()
