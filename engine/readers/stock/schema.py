"""The schema of a stock file: its roles, with the evidence on each. An unknown name is judged by its cells."""

from collections.abc import Iterator

from ...messages import Message, say, term
from ..lists.meanings.layout import CARRIED, MATERIAL, QUANTITY, SIZE, UNIT, Certainty, Evidence, Layout, evidence
from ..lists.meanings.roles import Role, first_will_do
from ..lists.meanings.sizes import is_filled
from ..lists.meanings.varieties import groups
from ..lists.phrases import is_date
from ..lists.rows import oddities, totals
from ..lists.rows.entry import Skip
from ..lists.rows.findings import Finding, Rows
from ..lists.rows.materials import bad_materials
from ..lists.rows.verdicts import bad_rows
from ..lists.schema import Schema
from ..lists.tables.columns import Column
from ..values.cells import count_in, is_like_material, quantity_readings, size_in
from ..values.measures import readings
from ..values.numerals import plain
from ..values.prices import CURRENCY
from . import kinds
from .kinds import KIND, NEW, OFFCUT
from .masses import is_a_mass, mass_readings
from .prices import price_readings
from .rows import LONGEST_NUMBER
from .sheets import select_stock
from .vehicles import is_a_further_limit, limit_readings, names_a_vehicle
from .words import BUYING, LIMIT_NAME, PRICE_BASIS, STOCK_NAME, is_any_number, name_means, names_offcuts

PRICE, PER, NUMBER, NAME, LIMIT = "price", "per", "number", "name", "limit"
MASS, BUY_MORE = "mass", "buy-more"

_LONGER = 10  # times: a column of lengths against one of counts or prices
_FEW_OFFCUTS = 10  # of one length


def _named(*meanings: str) -> Evidence:
    return Evidence(lambda column, _: name_means(column.name) in meanings, say("Its name says so."))


def _is_numeric(column: Column) -> bool:
    filled = [cell for cell in column.cells if not is_any_number(cell)]
    return 2 * sum(size_in(CURRENCY.sub("", plain(cell)).strip()) is not None for cell in filled) >= len(filled)


@evidence(say("Its name says size, and its cells are numbers."))
def named_size(column: Column, layout: Layout) -> bool:
    return name_means(column.name) == "size" and column.is_numeric


@evidence(say("It is a length."))
def is_a_length(column: Column, layout: Layout) -> bool:
    return column.title.measure == "length" or name_means(column.name) == "length"


@evidence(say("It has a number in every row."), Certainty.UNSAFE)
def is_full(column: Column, layout: Layout) -> bool:
    return name_means(column.name) in ("", "on hand", "label", "material") and all(column.sizes) and bool(column.cells)


@evidence(say("Its numbers have a unit."))
def has_a_unit(column: Column, layout: Layout) -> bool:
    has_unit = bool(column.title.unit) or all(size and size.unit for size in column.sizes)
    return has_unit and bool(is_full.holds(column, layout))


@evidence(say("Its numbers are far larger than the others."))
def is_far_larger(column: Column, layout: Layout) -> bool:
    full = [other for other in layout.free if is_full.holds(other, layout)]
    return column in full and all(column.typical >= _LONGER * other.typical for other in full if other is not column)


@evidence(say("Its cells are units."))
def holds_the_unit(column: Column, layout: Layout) -> bool:
    is_open = name_means(column.name) in ("unit", "") and not layout.size.columns[0].title.unit
    return is_open and column.names_units


@evidence(say("It describes the stock, and no column is named as the material."))
def describes_the_stock(column: Column, layout: Layout) -> bool:
    return not layout.material and column in _texts(layout, "label")[-1:]


@evidence(say("It is a size beside the length, so a section."))
def is_a_section(column: Column, layout: Layout) -> bool:
    return column in _texts(layout, "size") and not layout.is_chosen(MATERIAL)


@evidence(say("Its cells are like materials, or are the first texts of a row."))
def is_like_materials(column: Column, layout: Layout) -> bool:
    unknown = [] if layout.material else _texts(layout, "", "kind", "on hand", "id")
    alike = [other for other in unknown if any(map(is_like_material, other.filled))]
    return column in (alike or [other for other in unknown if other.index < layout.size.indices[0]])[:1]


def _texts(layout: Layout, *meanings: str) -> list[Column]:
    named = (column for column in layout.free if name_means(column.name) in meanings and not _is_numeric(column))
    return [c for c in named if not (kinds.has_kind_words.holds(c, layout) or kinds.answers_its_name.holds(c, layout))]


@evidence(say("Its name says what is on hand."))
def named_on_hand(column: Column, layout: Layout) -> bool:
    return name_means(column.name) == "on hand" and _is_numeric(column)


@evidence(say("Offcuts mostly come singly in it, or some new stock has no number in it."))
def is_like_counts(column: Column, layout: Layout) -> bool:
    offcuts, new = _by_kind(column, layout)
    counts, counted = list(map(count_in, offcuts)), [count_in(cell) for cell in new if not is_any_number(cell)]
    if not _is_open_number(column, layout) or 1 not in counts or None in (*counts, *counted):
        return False
    return 2 * counts.count(1) > len(counts) or 0 < len(counted) < len(new)


@evidence(say("It has a currency, or all new stock has it and no offcut."))
def is_like_prices(column: Column, layout: Layout) -> bool:
    offcuts, new = _by_kind(column, layout)
    is_for_new = bool(offcuts and new) and all(new) and not any(cell.strip("0.,-") for cell in offcuts)
    is_no_count = bool(layout.quantity.columns) or None in map(count_in, new)
    has_currency = all(CURRENCY.search(plain(cell)) for cell in column.filled)
    return _is_open_number(column, layout) and (has_currency or (is_for_new and is_no_count))


@evidence(say("Its name says that it numbers the offcuts."))
def named_offcut_number(column: Column, layout: Layout) -> bool:
    return kinds.numbers_only_offcuts(column) and not layout.column(KIND)


@evidence(say("It is short and seldom repeats, and new stock has none."))
def is_like_offcut_numbers(column: Column, layout: Layout) -> bool:
    (offcuts, new), name = _by_kind(column, layout), name_means(column.name)
    written = [cell for cell in offcuts if cell]
    if name in ("id", "number"):
        is_short = all(len(cell) <= LONGEST_NUMBER for cell in written)
    else:
        is_open = not name and len(written) > 2 and not (_is_numeric(column) and _lacks_a_number(layout))
        is_short = is_open and all(len(cell) <= LONGEST_NUMBER and any(map(str.isdigit, cell)) for cell in written)
    may_count = not layout.quantity.columns and all((count_in(cell) or _FEW_OFFCUTS) < _FEW_OFFCUTS for cell in written)
    return is_short and 2 * len(set(written)) > len(written) and (name == "id" or not (any(new) or may_count))


def _by_kind(column: Column, layout: Layout) -> tuple[list[str], list[str]]:
    cells = list(zip(column.cells, kinds.sampled_kinds(layout), strict=True))
    return [cell for cell, kind in cells if kind == OFFCUT], [cell for cell, kind in cells if kind == NEW]


def _lacks_a_number(layout: Layout) -> bool:
    return not (layout.quantity.columns and layout.column(PRICE))


def _is_open_number(column: Column, layout: Layout) -> bool:
    """Whether it holds numbers that could be counts or prices."""
    name, is_numbering = name_means(column.name), column.is_running and column.counts[:3] == [1, 2, 3]
    is_explained = name in ("section", "size", "id", "label", "other") or (
        name == "number" and bool(layout.quantity.columns)
    )
    is_blank = bool(name) and all(map(is_any_number, column.cells))
    return _is_numeric(column) and not (is_explained or is_numbering or is_blank)


@evidence(say("It could not change the stock."))
def is_harmless(column: Column, layout: Layout) -> bool:
    name = name_means(column.name)
    if name == "other" or (names_offcuts(column.name) and name not in ("id", "number")):
        return name == "other"
    if _is_open_number(column, layout):
        return not _lacks_a_number(layout) and not _splits_a_material(column, layout)
    if _is_numeric(column) and name not in ("section", "size"):
        return True
    is_a_name = name in ("label", "id", "number") and not any(map(is_like_material, column.filled))
    is_no_variety = column.title.measure != "length" or column.names_units or all(map(is_date, column.filled))
    return is_a_name or is_no_variety or not _splits_a_material(column, layout)


def _splits_a_material(column: Column, layout: Layout) -> bool:
    """Whether rows of one material differ in it. An empty cell may mark a kind, where no other column does."""
    seen: dict[object, str] = {}
    cells = ((group, plain(cell)) for group, cell in zip(groups(layout), column.cells, strict=True))
    return any(seen.setdefault(group, cell) != cell for group, cell in cells if cell or not layout.column(KIND))


def _suspect(role: str, why: Message, of_numbers: bool) -> Evidence:
    """Any column that is not harmless could have a role that is still open, if it has that sort of cells."""
    return Evidence(lambda column, layout: not layout.column(role) and _is_numeric(column) == of_numbers, why)


GUESSES = (has_a_unit, is_far_larger, is_like_materials, is_like_counts, is_like_prices)  # each gets a note

_ROLES = (
    Role(CARRIED, say("Left out"), takes_all=True, alias="ignore"),
    Role(MASS, say("Weight of a metre"), parse=mass_readings, evidence=(is_a_mass,), certainty=first_will_do),
    Role(BUY_MORE, say("More can be bought"), words=BUYING),
    Role(NAME, say("Stock name"), words=STOCK_NAME, evidence=(names_a_vehicle,), certainty=first_will_do),
    Role(
        LIMIT,
        say("Limit"),
        words=LIMIT_NAME,
        parse=limit_readings,
        evidence=(is_a_further_limit,),
        takes_all=True,
        certainty=first_will_do,
    ),
    Role(PER, say("Price is per"), words=PRICE_BASIS),
    Role(
        SIZE,
        say("Length"),
        parse=readings,
        evidence=(_named("length"), named_size, has_a_unit, is_far_larger, is_full),
        tie_breaks=(is_filled, is_a_length),
        alias="length",
    ),
    Role(UNIT, say("Unit"), evidence=(holds_the_unit,)),
    Role(
        MATERIAL,
        say("Material"),
        evidence=(_named("material"), describes_the_stock, is_a_section, is_like_materials),
        takes_all=True,
        suspect=Evidence(lambda column, layout: True, say("Its values could name the stock.")),
    ),
    Role(
        KIND,
        term("of stock", "Kind"),
        evidence=(kinds.answers_its_name, kinds.has_kind_words, kinds.parts_the_rows),
        tie_breaks=(kinds.says_offcut, kinds.has_mostly_kinds, _named("kind")),
        certainty=first_will_do,
        suspect=_suspect(KIND, say("It could tell offcuts from new stock."), of_numbers=False),
    ),
    Role(
        QUANTITY,
        term("on hand", "Count"),
        parse=quantity_readings,
        evidence=(_named("count"), named_on_hand, is_like_counts),
        suspect=_suspect(QUANTITY, say("Its whole numbers could count pieces."), of_numbers=True),
        alias="count",
    ),
    Role(
        PRICE,
        say("Price"),
        parse=price_readings,
        evidence=(_named("price"), is_like_prices),
        suspect=_suspect(PRICE, say("Its numbers could be prices."), of_numbers=True),
    ),
    Role(
        NUMBER,
        say("Number of an offcut"),
        evidence=(named_offcut_number, is_like_offcut_numbers),
        certainty=first_will_do,
        suspect=_suspect(NUMBER, say("It could number the offcuts."), of_numbers=True),
    ),
)


def _lone_texts(rows: Rows) -> Iterator[Finding]:
    """Find the rows that hold one text and no number. They are headings or notes, since stock has no labels."""
    for entry in rows.entries:
        if len(cells := list(filter(None, entry.cells or ()))) == 1 and size_in(cells[0]) is None:
            yield entry, Skip.NOTE


STOCK = Schema(
    _ROLES,
    select_stock,
    text_detectors=((_lone_texts,),),
    number_detectors=((totals.marked_totals, bad_materials), (bad_rows,), (oddities.far_sizes,)),
    harmless=(is_harmless,),
    means_no_count=is_any_number,
    pool=lambda region: region,  # the same names may mean another thing over a table of offcuts
    unit_overrules=False,
)
