"""Bytes to sheets of cells, whatever they are: text, a workbook, or a benchmark instance."""

from fractions import Fraction

from ...decimals import decimal_text
from ...errors import InputError
from ...limits import MAX_FILE_BYTES
from ...messages import plural, say
from ...model import Instance
from ..benchmark import file_kind, may_be_cut_short, read_benchmark, too_large
from ..values.numerals import fold
from .delimited import text_table
from .markup import is_markup, markup_sheets
from .opening import Opening, Unclear
from .other_formats import refuse_other_formats
from .table import Stored, Table, quoted
from .workbooks import Sheet, is_workbook, read_sheets

_LISTED_NAMES = 20


def open_sheets(data: bytes, file: str, opening: Opening) -> list[Sheet]:
    """Return every sheet; a text has one."""
    if len(data) > MAX_FILE_BYTES:
        raise too_large(file)
    refuse_other_formats(data, file)
    if is_workbook(data) or is_markup(data):
        sheets = read_sheets(data) if is_workbook(data) else markup_sheets(data, opening)
        if not sheets:
            raise InputError(say("The workbook has no worksheet, and so no items."))
        return sheets
    instances = _instances(data, file, opening)
    return [Sheet(_instance_table(instances, opening.sheet) if instances else text_table(data, opening), True)]


def sheets_in_view(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    """Return the sheet of this name or number, or all where none is named."""
    first = sheets[0].table
    if name is None or first.separator or first.capacity:
        return sheets
    place = _position(first.sheets, name)
    if place is None:
        raise InputError(
            say("There is no sheet {name}. Choose from {names}.", name=quoted(name), names=_some(first.sheets))
        )
    return [sheets[place]]


def _instances(data: bytes, file: str, opening: Opening) -> list[Instance]:
    kind = opening.format or file_kind(data)
    if kind != "either":
        return read_benchmark(data, file) if kind == "benchmark" else []
    try:
        (instance,) = read_benchmark(data, file)
    except ValueError:
        if may_be_cut_short(data):
            raise Unclear(
                say("Is this a list of sizes, or a BPPLIB file that is cut short?"),
                "format",
                {"list": say("a list: every line is an item"), "benchmark": say("a benchmark instance")},
            ) from None
        return []
    capacity = decimal_text(instance.capacity * instance.unit)
    raise Unclear(
        say("Is this a list of sizes, or a benchmark instance that starts with its item count and its capacity?"),
        "format",
        {
            "list": say("a list: every line is a size"),
            "benchmark": say("an instance with the capacity {capacity}", capacity=capacity),
        },
    )


def _instance_table(instances: list[Instance], name: str | None) -> Table:
    names = tuple(instance.name for instance in instances)
    place = _position(names, name) if name else 0
    if place is None:
        raise InputError(
            say("There is no instance {name}. Choose from {names}.", name=quoted(name or ""), names=_some(names))
        )
    instance = instances[place]
    sizes = (Stored(decimal_text(size * instance.unit)) for size in instance.sizes.tolist())
    rows = [
        ["Size", "Quantity"],
        *([size, str(count)] for size, count in zip(sizes, instance.counts.tolist(), strict=True)),
    ]
    note = plural(
        "The file holds {count} instance; this is {name}.",
        "The file holds {count} instances; this is {name}.",
        len(names),
        name=quoted(instance.name),
    )
    notes = (note,) if len(names) > 1 else ()
    capacity = Fraction(instance.capacity * instance.unit)
    return Table(rows, range(1, len(rows) + 1), instance.name, names, capacity=capacity, notes=notes)


def _position(names: tuple[str, ...], name: str) -> int | None:
    folded = [fold(known).strip() for known in names]
    if name in names:
        return names.index(name)
    if fold(name) in folded:
        return folded.index(fold(name))
    if name in map(str, range(1, len(names) + 1)):
        return int(name) - 1
    return None


def _some(names: tuple[str, ...]) -> list[str]:
    return [quoted(name) for name in names[:_LISTED_NAMES]]
