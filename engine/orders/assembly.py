"""From a form and a list to an order, or to the fault of each field that stands in its way."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple, TypeVar

from ..errors import InputError
from ..readers.items import ItemList, Notation
from ..readers.values.measures import convert, unit_of
from .fields import price_text, read_count, read_price, saw_texts, stock_text
from .form import Form, Line
from .order import Order, Saw, Settings, Supply, by_material, name_key
from .questions import Scale, Unclear

T = TypeVar("T")

_SAW_SIZES = ("kerf", "trim", "keep")


class Fault(NamedTuple):
    """What is wrong with one field. `answers` maps what each answer says to the field's text after it."""

    field: str
    text: str
    answers: Mapping[str, str]


class OnHand(NamedTuple):
    """What the rack has for a list: stock under the list's materials, the shop's saw, and the materials' own."""

    stock: Sequence[Supply] = ()
    saw: Saw | None = None
    saws: Mapping[str, Saw] = {}


class Read(NamedTuple):
    """The order; or else the faults, or the materials that have no stock yet."""

    order: Order | None
    faults: Sequence[Fault] = ()
    lacking: Sequence[str] = ()
    with_own_stock: Collection[str] = ()  # materials for which sizes are typed, so that they need none from the rack


def with_stock_unit(item_list: ItemList, form: Form) -> ItemList:
    """Give a list that names no unit that of the stock, if that names one."""
    return _with_unit_of([line.field("size") for line in _in_order(form)], item_list, form)


def read_form(form: Form, item_list: ItemList, shown: Notation, rack: OnHand, **run: Any) -> Read:
    """Read the fields, which are `shown` in the list's own notation. `run` is more of `Settings`.

    Stock typed for one material comes before the rack's sizes, and those before the common sizes.
    A saw's field that is filled holds for every material; an empty one leaves it to the rack.
    """
    item_list = _with_unit_of(_SAW_SIZES, with_stock_unit(item_list, form), form)
    reader = _Reader(form, item_list, shown)
    stock = [supply for line in _in_order(form) for supply in reader.supplies(line)]
    saw = reader.saw()
    setup_cost = reader.read("setup_cost", reader.price)
    own = {supply.material for supply in stock if supply.material and not supply.offcut}
    if reader.faults:
        return Read(None, reader.faults, with_own_stock=own)

    if item_list.capacity is not None and all(supply.offcut or supply.material for supply in stock):
        stock.append(Supply(item_list.capacity))
    from_rack = [supply for supply in rack.stock if supply.offcut or supply.material not in own]
    stock, lacking = _joined(stock, from_rack, reader.materials)
    if lacking:
        return Read(None, lacking=lacking, with_own_stock=own)
    run |= (rack.saw or Saw())._replace(**saw)._asdict()
    saws = {material: own_saw._replace(**saw) for material, own_saw in rack.saws.items()}
    run |= {} if setup_cost is None else {"setup_cost": setup_cost}
    return Read(Order(item_list, Settings(tuple(stock), saws=saws, **run)), with_own_stock=own)


def form_of(order: Order, shop_saw: Saw | None = None) -> Form:
    """Return the form that, with the rack, gives an order's stock and saw."""
    settings, notation = order.settings, order.notation
    typed = (stock_text(supply, notation) for supply in settings.stock if supply.entry is None)
    stock = [  # offcuts that differ only in size share a line
        texts[0]._replace(size="; ".join(text.size for text in texts))
        for _, alike in groupby(typed, lambda text: text._replace(size="") if text.offcut else object())
        if (texts := list(alike))
    ]
    usual = saw_texts(shop_saw or Saw(), notation)
    others = {name: text for name, text in saw_texts(settings.saw, notation).items() if text != usual[name]}
    others["setup_cost"] = price_text(settings.setup_cost or None, notation)
    form = Form().filling(stock, others, notation)
    if asked := [fault for fault in read_form(form, order.item_list, notation, OnHand()).faults if fault.answers]:
        for fault in asked:  # these sizes were meant, however unusual; the last answer takes a text as it stands
            form = form.typing(fault.field, list(fault.answers.values())[-1], notation)
    return form


def listed_material(form: Form, line: Line, materials: Iterable[str]) -> str | None:
    """Return the list's spelling of a line's material, or None if the line is of one that the list does not have."""
    typed, materials = form.text(line.field("material"), Notation()), list(materials)
    if not typed or typed in materials:
        return typed
    return next((material for material in materials if name_key(material) == name_key(typed)), None)


def _joined(typed: list[Supply], from_rack: list[Supply], materials: list[str]) -> tuple[list[Supply], list[str]]:
    """Return all the stock, and the materials that have no size to buy and no typed offcut."""
    common = [supply for supply in typed if not supply.material and not supply.offcut]
    served = {supply.material for supply in (*typed, *from_rack) if supply not in common and not supply.offcut}
    others = [material for material in materials if material not in served]
    if "" in served:  # the rack's sizes for the nameless material must not pass for common ones
        typed = [supply for supply in typed if supply not in common]
        typed += [supply._replace(material=material) for material in others for supply in common]
    with_offcuts = {supply.material for supply in typed if supply.offcut}
    return [*typed, *from_rack], [] if common else [material for material in others if material not in with_offcuts]


def _in_order(form: Form) -> list[Line]:
    return [*form.group("common"), *form.group("own"), *form.group("offcuts")]


def _with_unit_of(names: Iterable[str], item_list: ItemList, form: Form) -> ItemList:
    if item_list.notation.unit:
        return item_list
    texts = (part.strip() for name in names for part in form.text(name, item_list.notation).split(";"))
    return convert(item_list, next(filter(None, map(unit_of, texts)), ""))


class _Reader:
    """Reads field after field, and collects their faults."""

    def __init__(self, form: Form, item_list: ItemList, shown: Notation) -> None:
        sizes = {item.size.as_integer_ratio(): item.size for item in item_list.items}.values()
        self.form, self.shown = form, shown
        self.scale = Scale(item_list.notation, min(sizes), max(sizes))
        self.materials = list(by_material(item_list))
        self.faults: list[Fault] = []

    def read(self, name: str, parse: Callable[[str], T]) -> T | None:
        """Return a field's value; None if it is empty or at fault."""
        text = self.form.text(name, self.shown).strip()
        try:
            return parse(text) if text else None
        except InputError as error:
            self.faults.append(Fault(name, str(error), error.answers if isinstance(error, Unclear) else {}))
            return None

    def price(self, text: str) -> Fraction | None:
        return read_price(text, self.scale.notation, "The amount")

    def supplies(self, line: Line) -> list[Supply]:
        material, is_offcut = listed_material(self.form, line, self.materials), line.group == "offcuts"
        if material is None or not self.form.is_filled(line):
            return []
        if not material and line.group != "common":
            if len(self.materials) > 1:
                self.faults.append(Fault(line.field("material"), "Choose the material that this line is of.", {}))
            material = self.materials[0]
        if not self.form.text(line.field("size"), self.shown).strip("; "):
            self.faults.append(Fault(line.field("size"), "Type the size that goes with this count or price.", {}))
        sizes = self.read(line.field("size"), partial(self._sizes, is_offcut=is_offcut))
        count = self.read(line.field("number"), partial(read_count, what="The number"))
        price = self.read(line.field("price"), self.price)
        count = 1 if count is None and is_offcut else count
        return [Supply(size, count, price, material, is_offcut) for size in sizes or ()]

    def saw(self) -> dict[str, Any]:
        """Return the fields of `Saw` that are filled."""
        parsers: dict[str, Callable[[str], Any]] = dict.fromkeys(
            ("most_pieces", "most_sizes"), partial(read_count, what="The number", least=1)
        )
        if self.scale.notation.measure == "length":
            parsers |= {name: partial(self.scale.loss, name=name) for name in ("kerf", "trim")}
            parsers["keep"] = self.scale.shortest_rest
        return {name: value for name, parse in parsers.items() if (value := self.read(name, parse)) is not None}

    def _sizes(self, text: str, is_offcut: bool) -> list[Fraction]:
        parts, sizes = [part.strip() for part in text.split(";") if part.strip()], []
        for place, part in enumerate(parts):
            try:
                sizes.append(self.scale.stock_size(part, is_offcut))
            except Unclear as unclear:
                whole = {said: [*parts[:place], new, *parts[place + 1 :]] for said, new in unclear.answers.items()}
                raise Unclear(str(unclear), {said: "; ".join(texts) for said, texts in whole.items()}) from None
        return sizes
