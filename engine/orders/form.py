"""What was typed for stock and saw. Each text keeps the notation that it was typed in, and so its meaning."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import groupby
from typing import Literal, NamedTuple

from ..errors import InputError
from ..readers.items import Notation
from ..readers.values.measures import readings, unit_of
from .assembly import assemble
from .bin_rules import BinRules
from .field_reader import Fault, limit_field
from .fields import StockText, Typed, price_text, setting_texts, stock_text
from .masses import MASS_FIELD, listed_masses
from .order import Order, Saw
from .settings import SETTINGS

Group = Literal["common", "own", "offcuts"]  # stock for every material, stock for one, and offcuts on hand

BUY_MORE = "buy_more"  # the field that is filled where typed counts are what is on hand

_OF_A_LINE = ("size", "number", "price", "material", "name")
_SIZES = ("size", "quotes", *(name for name, setting in SETTINGS.items() if setting.is_length))


class Entry(NamedTuple):
    """The text in one field."""

    text: str
    notation: Notation
    brought: bool = False  # by a sample, with which it goes again


class Line(NamedTuple):
    """One line of stock. It has a field for each of size, number, price and material."""

    id: int
    group: Group

    def field(self, name: str) -> str:
        """Return the name of one of its fields."""
        return f"{name}-{self.id}"


@dataclass(frozen=True)
class Form:
    """The lines of stock, and the entry in each field that is not empty."""

    lines: tuple[Line, ...] = (Line(0, "common"), Line(1, "offcuts"))
    entries: Mapping[str, Entry] = field(default_factory=dict)

    def text(self, name: str, notation: Notation) -> str:
        """Return a field's text in `notation`: 6000, typed for millimetres, is `6000 mm` beside inches."""
        entry, kind = self.entries.get(name), name.partition("-")[0]
        if entry is None or entry.notation == notation or kind in ("material", "name"):
            return entry.text if entry else ""
        unit = entry.notation.unit if kind in _SIZES and entry.notation.unit != notation.unit else ""
        marks = entry.notation.decimal_mark, notation.decimal_mark
        return ";".join(_restated_pair(part, unit, *marks) for part in entry.text.split(";"))

    def typed(self, notation: Notation, rules: BinRules | None = None, limited: Sequence[str] = ()) -> Typed:
        """Return the texts as they are shown beside a list in `notation`. Only limits on `limited` columns count."""
        stock = []
        for line in (*self.group("common"), *self.group("own"), *self.group("offcuts")):
            size, number, price, material, name = (self.text(line.field(name), notation) for name in _OF_A_LINE)
            limits = tuple((column, self.text(line.field(limit_field(column)), notation)) for column in limited)
            whose = None if line.group == "own" and not material else material
            stock.append(StockText(size, number, price, whose, line.group == "offcuts", line.id, name, limits))
        for_all = {column: self.text(limit_field(column), notation) for column in limited}
        values = {name: self.text(name, notation) for name in SETTINGS}
        weighed = (name for name in self.entries if name.startswith(MASS_FIELD))
        masses = {name.removeprefix(MASS_FIELD): self.text(name, notation) for name in weighed}
        typed = Typed(tuple(stock), values, rules=rules or BinRules(), limits=for_all)
        return typed._replace(buy_more=BUY_MORE in self.entries, masses=masses)

    def group(self, group: Group) -> list[Line]:
        """Return the lines of one group."""
        return [line for line in self.lines if line.group == group]

    def is_filled(self, line: Line) -> bool:
        """Whether a line holds more than its material."""
        return any(line.field(name) in self.entries for name in ("size", "number", "price"))

    def typing(self, name: str, text: str, notation: Notation, brought: bool = False) -> "Form":
        """Return it with another text in one field. A line that was removed meanwhile takes none."""
        kind = name.partition("-")[0]
        if kind in _OF_A_LINE and all(line.field(kind) != name for line in self.lines):
            return self
        others = {key: entry for key, entry in self.entries.items() if key != name}
        return replace(self, entries=others | ({name: Entry(text, notation, brought)} if text.strip() else {}))

    def adding(self, group: Group) -> "Form":
        """Return it with one more empty line."""
        return replace(self, lines=(*self.lines, Line(max((line.id for line in self.lines), default=0) + 1, group)))

    def removing(self, gone: Iterable[Line]) -> "Form":
        """Return it without some lines. There is always one for a bar length."""
        gone = set(gone)
        ends = tuple(line.field("") for line in gone)
        entries = {name: entry for name, entry in self.entries.items() if not name.endswith(ends)}
        form = Form(tuple(line for line in self.lines if line not in gone), entries)
        return form if form.group("common") else form.adding("common")

    def filling(
        self, stock: Iterable[StockText], others: Mapping[str, str], notation: Notation, brought: bool = False
    ) -> "Form":
        """Return it with these texts wherever nothing is typed."""
        form, taken = self, {line.group for line in self.lines if self.is_filled(line)}
        for text in stock:
            group: Group = "offcuts" if text.offcut else "own" if text.material else "common"
            if group not in taken:
                if all(map(form.is_filled, form.group(group))):
                    form = form.adding(group)
                line = next(line for line in form.group(group) if not form.is_filled(line))
                for name in _OF_A_LINE:
                    form = form.typing(line.field(name), getattr(text, name) or "", notation, brought)
                for column, limit in text.limits:
                    form = form.typing(line.field(limit_field(column)), limit, notation, brought)
        for name in others.keys() - self.entries.keys():
            form = form.typing(name, others[name], notation, brought)
        return form

    def in_unit(self, unit: str) -> "Form":
        """Return it with this unit on whatever was typed while none was known."""
        entries = {
            name: entry._replace(notation=replace(entry.notation, unit=entry.notation.unit or unit))
            for name, entry in self.entries.items()
        }
        return replace(self, entries=entries)

    def of_material(self, material: str) -> "Form":
        """Return it with this material on each line that was typed for it, where there was no other to choose."""
        form = self
        for line in self.lines:
            if line.group != "common" and self.is_filled(line) and line.field("material") not in self.entries:
                form = form.typing(line.field("material"), material, Notation())
        return form

    def without_brought(self) -> "Form":
        """Return what the user typed."""
        own = replace(self, entries={name: entry for name, entry in self.entries.items() if not entry.brought})
        return own.removing(line for line in self.group("common")[1:] if self.is_filled(line) > own.is_filled(line))


def form_of(order: Order, shop_saw: Saw | None = None) -> Form:
    """Return the form that, with the rack, gives an order's stock and saw."""
    settings, notation = order.settings, order.notation
    typed = (stock_text(supply, notation) for supply in settings.stock if supply.entry is None)
    stock = [  # offcuts that differ only in size share a line
        texts[0]._replace(size="; ".join(text.size for text in texts))
        for _, alike in groupby(typed, lambda text: text._replace(size="") if text.offcut else object())
        if (texts := list(alike))
    ]
    usual = setting_texts(shop_saw or Saw(), notation)
    others = {name: text for name, text in setting_texts(settings, notation).items() if text != usual[name]}
    others |= {limit_field(column): price_text(limit, notation) for column, limit in settings.limits}
    others |= {MASS_FIELD + name: price_text(mass, notation) for name, mass in _unlisted_masses(order).items()}
    if any(supply.buy_more and supply.entry is None for supply in settings.stock):
        others[BUY_MORE] = "yes"
    form = Form().filling(stock, others, notation)
    for fault in assemble(order.item_list, form.typed(notation)).faults:
        if fault.answers:  # these sizes were meant, however unusual; the last answer takes a text as it stands
            form = form.typing(field_of(fault), list(fault.answers.values())[-1], notation)
    return form


def _unlisted_masses(order: Order) -> dict[str, Fraction]:
    listed = listed_masses(order.item_list).masses
    return {name: mass for name, mass in order.settings.masses.items() if mass != listed.get(name)}


def field_of(fault: Fault) -> str:
    """Return the name that a field at fault has in a form."""
    return f"{fault.field}-{fault.line.line}" if fault.line else fault.field


def _restated_pair(text: str, unit: str, old_mark: str, new_mark: str) -> str:
    """Restate a number, or a size with its price after a colon."""
    size, colon, price = text.partition(":")
    return _restated(size, unit, old_mark, new_mark) + colon + _restated(price, "", old_mark, new_mark)


def _restated(text: str, unit: str, old_mark: str, new_mark: str) -> str:
    try:
        with_point, with_comma = readings(text.strip())
    except InputError:
        return text.replace(old_mark, new_mark) if text.count(".") + text.count(",") == 1 else text
    if with_point and with_comma and with_point != with_comma:
        text = text.replace(old_mark, new_mark)
    return f"{text.rstrip()} {unit}" if unit and not unit_of(text.strip()) else text
