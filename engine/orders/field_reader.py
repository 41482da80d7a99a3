"""Reading typed stock and settings against a list, field by field. A field at fault does not stop the others."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeVar

from ..errors import InputError
from ..messages import say
from ..readers.items import ItemList
from ..readers.values.measures import UNITS, parse_size, unit_of
from ..readers.values.rates import Rate
from .bin_rules import Limits
from .columns import Columns, read_amount
from .fields import StockText, Typed, read_count, read_price, read_price_or_rate
from .masses import MASS_FIELD, read_mass
from .order import ZERO, Supply, by_material, name_key
from .questions import Scale, Unclear, check_semicolons
from .settings import SETTINGS

T = TypeVar("T")

_DOUBTFUL_SHARE = Fraction(1, 200)  # of the stock: a wider saw or trim may well be meant in a finer unit
_DEEPEST = 2 * UNITS["m"].factor  # a deeper profile is surely meant in a finer unit
_NAMED_MATERIALS = 8  # in a refusal


class Fault(NamedTuple):
    """What is wrong with one field. `answers` maps what each answer says to the field's text after it.

    A field is a setting's name, `unit` for the list's unit, or one of a `line` of stock.
    """

    field: str
    text: str
    answers: Mapping[str, str] = {}
    line: StockText | None = None


class FieldReader:
    """Reads field after field, and collects their faults."""

    def __init__(self, item_list: ItemList, typed: Typed, stock_unit: str) -> None:
        self.typed, self.notation, self.bare_unit = typed, item_list.notation, ""
        if typed.as_flags:
            self.notation = replace(self.notation, decimal_mark=".")
            self.bare_unit = "" if stock_unit == self.notation.unit else stock_unit
        self.scale = Scale.of(item_list)._replace(notation=self.notation)
        self.materials = list(by_material(item_list))
        self.columns = Columns(item_list)
        self.faults: list[Fault] = []

    def supplies(self, line: StockText) -> list[Supply]:
        """Return a supply for each of a line's sizes."""
        if not (line.size + line.number + line.price).strip():
            return []
        material = self._material(line)
        if material is None:
            return []
        if not line.size.strip("; "):
            self.faults.append(Fault("size", "Type the size that goes with this count or price.", {}, line))
        sizes = self._read("size", line.size, partial(self._sizes, is_offcut=line.offcut), line)
        count = self._read("number", line.number, read_count, line)
        price = self._read("price", line.price, partial(read_price_or_rate, notation=self.notation), line)
        if count is None and line.offcut:
            count = 1
        name, limits = " ".join(line.name.split()), self.limits(line.limits, line)
        supply = Supply(ZERO, count, None, material, line.offcut, name=name, limits=limits)
        supply = supply._replace(rate=price) if isinstance(price, Rate) else supply._replace(price=price)
        return [supply._replace(size=size) for size in sizes or ()]

    def masses(self) -> dict[str, Fraction]:
        """Return the typed masses, under the list's names. On a page, one of another material waits for its list."""
        masses: dict[str, Fraction] = {}
        for name, text in sorted(self.typed.masses.items()):  # so that one for all comes first
            field, material = MASS_FIELD + name, listed_material(name.strip(), self.materials)
            if material is None and self.typed.as_flags:
                self.faults.append(Fault(field, str(say("The list has no material “{name}”.", name=name))))
            served = self.materials if material == "" and self.typed.as_flags else {material} & {*self.materials}
            if served and (mass := self._read(field, text, self._mass)):
                masses |= {each or "": mass for each in served}
        return masses

    def limits(self, texts: Iterable[tuple[str, str]], line: StockText | None = None) -> Limits:
        """Return the limits that are filled, under the list's names for their columns."""
        limits = []
        for name, text in texts:
            column = self.columns.named(name)
            parse = partial(read_amount, column=column, notation=self.notation)
            if (limit := self._read(limit_field(name), text, parse, line)) is not None:
                limits.append((column, limit))
        return tuple(limits)

    def values(self, stock: Sequence[Supply]) -> dict[str, Any]:
        """Return the settings that are filled."""
        longest = max((supply.size for supply in stock), default=None)
        read = {
            name: self._read(name, text, partial(self._value, name=name, longest=longest))
            for name, text in self.typed.values.items()
        }
        return {name: value for name, value in read.items() if value is not None}

    def depth(self, field: str, text: str) -> Fraction | None:
        """Return a profile's depth; None if it is empty or at fault."""
        return self._read(field, text, self._depth)

    def _depth(self, text: str) -> Fraction:
        if self.bare_unit and not unit_of(text):
            either = {"own": text + self.notation.unit, "stock": text + self.bare_unit}
            raise InputError(say("The stock and the list differ in their units, so write {own} or {stock}.", **either))
        if not (depth := self._size(text)):
            raise InputError(say("A depth must be above zero."))
        if self.notation.unit and not unit_of(text) and depth * UNITS[self.notation.unit].factor > _DEEPEST:
            raise InputError(
                say("A depth of {text} {unit} is unlikely. Write its unit.", text=text, unit=self.notation.unit)
            )
        return depth

    def questions(self, field: str, check: Callable[[], None]) -> list[Fault]:
        """Return what a check has to ask, as a field's faults."""
        try:
            self._ask(check)
        except Unclear as unclear:
            return [Fault(field, str(unclear), unclear.answers)]
        return []

    def _read(self, field: str, text: str, parse: Callable[[str], T], line: StockText | None = None) -> T | None:
        """Return a field's value; None if it is empty or at fault."""
        try:
            return parse(text.strip()) if text.strip() else None
        except InputError as error:
            self.faults.append(Fault(field, str(error), error.answers if isinstance(error, Unclear) else {}, line))
            return None

    def _ask(self, check: Callable[[], None]) -> None:
        try:
            check()
        except Unclear as unclear:
            if unclear.is_absurd or not self.typed.as_flags:
                raise

    def _material(self, line: StockText) -> str | None:
        """Return the list's name for a line's material. On a page, a line of another material waits for its list."""
        if line.material and line.material.strip():
            material = listed_material(line.material, self.materials)
            if material is None and self.typed.as_flags:
                known = ", ".join(f"“{name}”" for name in self.materials[:_NAMED_MATERIALS] if name) or "none"
                more = "…" if len(self.materials) > _NAMED_MATERIALS else ""
                self.faults.append(
                    Fault("material", f"The list has no material “{line.material}”; it has {known}{more}.", {}, line)
                )
            return material
        if line.material is not None and not line.offcut:
            return ""
        if len(self.materials) > 1:
            self.faults.append(
                Fault("material", "The list has several materials, so say which material this is of.", {}, line)
            )
        return self.materials[0]

    def _sizes(self, text: str, is_offcut: bool) -> list[Fraction]:
        parts, sizes = [part.strip() for part in text.split(";") if part.strip()], []
        for place, part in enumerate(parts):
            try:
                sizes.append(self._stock_size(part, is_offcut))
            except Unclear as unclear:
                whole = {said: [*parts[:place], new, *parts[place + 1 :]] for said, new in unclear.answers.items()}
                raise Unclear(str(unclear), {said: "; ".join(texts) for said, texts in whole.items()}) from None
        return sizes

    def _stock_size(self, text: str, is_offcut: bool) -> Fraction:
        try:
            if not self.bare_unit:
                self._ask(partial(self.scale.check_stock, text, is_offcut))
            size = self._size(text)
        except Unclear:
            raise
        except InputError:
            check_semicolons(text, self.notation)
            raise
        if not size:
            raise InputError("A size must be above zero.")
        return size

    def _value(self, text: str, name: str, longest: Fraction | None) -> Fraction | int | None:
        setting = SETTINGS[name]
        if setting.takes == "count":
            return read_count(text, least=1)
        if setting.takes == "amount":
            return read_price(text, self.notation)
        if self.notation.measure != "length":
            return self._for_a_load(text, is_loss=setting.takes == "loss")
        size = self._size(text)
        if setting.takes == "rest":
            self._ask(partial(self.scale.check_rest, text))
            return size
        self._ask(partial(self.scale.check_loss, text, setting.usual))
        if longest and size > max(longest * _DOUBTFUL_SHARE, parse_size(text, self.notation)):
            raise InputError(
                f"The stock is in {self.bare_unit} and the list in {self.notation.unit}, so give it its unit: "
                f"{text}{self.notation.unit} or {text}{self.bare_unit}."
            )
        return size

    def _for_a_load(self, text: str, is_loss: bool) -> Fraction | None:
        """A page keeps its saw's fields for the next list of lengths, and does not show them."""
        if not self.typed.as_flags:
            return None
        size = self._size(text)
        if size and is_loss:
            raise InputError("A list of weights or volumes has no saw width or end trim; leave those out.")
        return size

    def _mass(self, text: str) -> Fraction:
        if self.notation.measure != "length" or not self.notation.unit:
            raise InputError(say("A mass for each metre needs a list of lengths that names its unit."))
        return read_mass(text, self.notation.decimal_mark)

    def _size(self, text: str) -> Fraction:
        size = parse_size(text, self.notation)
        if self.bare_unit and not unit_of(text):
            return size * UNITS[self.bare_unit].factor / UNITS[self.notation.unit].factor
        return size


def limit_field(column: str) -> str:
    """Return the name of the field for a limit."""
    return f"limit:{column}:"


def limited_column(field: str) -> str:
    """Return the column whose limit a field is for; none for any other field."""
    return field.removeprefix("limit:").removesuffix(":") if field.startswith("limit:") else ""


def listed_material(typed: str, materials: Iterable[str]) -> str | None:
    """Return the list's spelling of a typed material, whatever its case and spacing; None if the list lacks it."""
    materials = list(materials)
    if not typed or typed in materials:
        return typed
    alike = [material for material in materials if name_key(material) == name_key(typed)]
    return alike[0] if len(alike) == 1 else None
