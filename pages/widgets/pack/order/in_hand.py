"""The order in hand: all that a planner has given the home page, as one frozen value."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from engine.errors import InputError
from engine.limits import DEFAULT_TIME_LIMIT
from engine.orders.bin_rules import BinRules
from engine.orders.fields import Typed
from engine.orders.form import Form, form_of
from engine.orders.order import Order, Saw, by_material
from engine.orders.together import combine
from engine.orders.typed_rules import from_rule_flags, with_limits
from engine.readers.items import ItemList, Measure, Notation
from engine.readers.lists.draft import Draft
from engine.readers.lists.samples import Sample
from engine.readers.values.measures import UNITS

from .mitring import Mitring

LONGEST_SEARCH = 600.0  # seconds for each material: a page's job shares the server with everybody's


class Search(NamedTuple):
    """How the plan is looked for."""

    method: str = "auto"
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT
    fewest_setups: bool = False
    trade: bool = False  # also look for plans with more stock and fewer set-ups
    together: bool = False  # the list was made of several, and says what planning them together saves


class Origin(NamedTuple):
    """The saved plan that the order came from, or went into."""

    id: str
    inputs: object  # of the order when the plan was its plan; None once it is to be planned again
    is_same_order: bool = True  # False once another list is in hand, unless the planner calls that a correction
    keeps_bars: bool = True  # False: a revision plans every uncut bar afresh


@dataclass(frozen=True, eq=False)
class InHand:
    """Lengths, weights and volumes each have their own form, so that a bar of 6000 never becomes a bin of 6000."""

    drafts: tuple[Draft, ...] = ()  # several are planned together
    forms: Mapping[Measure, Form] = field(default_factory=dict)
    quotes: Mapping[Measure, Form] = field(default_factory=dict)  # under “Which stock size”, by material
    compared: str = ""  # the material in view there
    search: Search = field(default_factory=Search)
    rules: BinRules = field(default_factory=BinRules)  # for this list alone, as are the columns that are limited
    limited: tuple[str, ...] = ()
    mitring: Mitring = field(default_factory=Mitring)  # for this list alone too
    uses_rack: bool = True
    rack_names: Mapping[str, str | None] = field(default_factory=dict)  # answers that hold for this list alone
    picked: Mapping[tuple[str, str], int] = field(default_factory=dict)  # by job and material, a place in its trade
    origin: Origin | None = None
    earlier: "InHand | None" = None  # before its lists were replaced

    @classmethod
    def of_order(cls, order: Order, shop_saw: Saw | None = None) -> "InHand":
        """Return the value that gives an order. `shop_saw` is in the order's unit."""
        settings = order.settings
        uses_rack = bool(settings.saws) or any(supply.entry is not None for supply in settings.stock)
        limit, trade = min(settings.time_limit, LONGEST_SEARCH), settings.setup_cost == 0
        return cls(
            drafts=(Draft.of_list(order.item_list),),
            forms={order.notation.measure: form_of(order, shop_saw if uses_rack else None)},
            search=Search(settings.method, settings.seed, limit, settings.fewest_setups, trade, settings.together),
            rules=settings.rules,
            limited=tuple(order.limited),
            mitring=Mitring.of_order(order),
            uses_rack=uses_rack,
        )

    @property
    def item_list(self) -> ItemList | None:
        """The lists as one; None while one of them needs the user. Lists that cannot be one raise `InputError`."""
        lists = [listed for draft in self.drafts if (listed := draft.item_list)]
        if len(lists) < len(self.drafts):
            return None
        return lists[0] if len(lists) == 1 else self._combined

    @cached_property
    def _combined(self) -> ItemList:
        return combine([listed for draft in self.drafts if (listed := draft.item_list)])

    @property
    def is_sample(self) -> bool:
        """Whether the list is a sample, which knows nothing of the rack."""
        return any(draft.sample for draft in self.drafts)

    @property
    def is_only_a_sample(self) -> bool:
        """Whether the list is a sample as it came, which is not for the floor."""
        return all(draft.sample and not draft.has_edits for draft in self.drafts)

    @property
    def inputs(self) -> object:
        """All that decides the plan, to compare with that of another value."""
        entries = {measure: form.entries for measure, form in self.forms.items() if form.entries}
        rules = self.rules, self.limited, self.mitring
        return self.drafts, entries, self.search, rules, self.uses_rack, self.rack_names, self.picked

    @property
    def saved_id(self) -> str:
        """The saved plan that is this order's plan, for as long as nothing has been changed."""
        return self.origin.id if self.origin and self.origin.inputs == self.inputs else ""

    def form(self, notation: Notation) -> Form:
        """Return the form for lists of this kind."""
        return self.forms.get(notation.measure, Form())

    def with_form(self, notation: Notation, form: Form) -> "InHand":
        """Return it with another form for lists of this kind."""
        return replace(self, forms={**self.forms, notation.measure: form})

    def typing(self, name: str, text: str, notation: Notation) -> "InHand":
        """Return it with another text in one field."""
        return self.with_form(notation, self.form(notation).typing(name, text, notation))

    def typed(self, notation: Notation) -> Typed:
        """Return all that is typed and chosen for lists of this kind."""
        return self.form(notation).typed(notation, self.rules, self.limited)

    def ruling(self, **changes: Any) -> "InHand":
        """Return it with other rules on groups."""
        return replace(self, rules=self.rules._replace(**changes))

    def with_mitring(self, **changes: Any) -> "InHand":
        """Return it with something else said of its mitres."""
        return replace(self, mitring=self.mitring._replace(**changes))

    def limiting(self, *columns: str) -> "InHand":
        """Return it with fields for a limit on these columns too."""
        return self.limiting_only(*dict.fromkeys((*self.limited, *columns)))

    def limiting_only(self, *columns: str) -> "InHand":
        """Return it with fields for a limit on these columns. The reader then wants an amount there in every row."""
        drafts = (draft.choosing(measure_column="+".join(columns) or None) for draft in self.drafts)
        return replace(self, limited=columns, drafts=tuple(drafts))

    def in_unit(self, unit: str) -> "InHand":
        """Return it with a unit for its lists, which name none. What was typed beside them is in that unit too."""
        typed, notation = self.form(Notation()), Notation(unit, UNITS[unit].measure)
        hand = replace(self, drafts=tuple(draft.choosing(unit=unit) for draft in self.drafts))
        if notation.measure == "length":
            return hand
        return hand.with_form(Notation(), Form()).with_form(notation, typed)

    def picking(self, job: str, material: str, place: int) -> "InHand":
        """Return it with a place in a material's trade picked. Picks from other jobs go."""
        others = {key: other for key, other in self.picked.items() if key[0] == job}
        return replace(self, picked={**others, (job, material): place})

    def searching(self, **changes: object) -> "InHand":
        """Return it with another search."""
        return replace(self, search=self.search._replace(**changes))  # type: ignore[arg-type]

    def saved_as(self, plan_id: str) -> "InHand":
        """Return it as the order of a saved plan."""
        return replace(self, origin=Origin(plan_id, self.inputs))

    def planned_again(self) -> "InHand":
        """Return it to be planned afresh, even if nothing has changed since it was saved."""
        return replace(self, origin=self.origin and self.origin._replace(inputs=None))

    def with_lists(self, *drafts: Draft) -> "InHand":
        """Return it with other lists. What was typed stays; a sample fills the empty fields, and takes its own away."""
        is_corrected = [draft.name for draft in drafts] == [draft.name for draft in self.drafts]
        hand = InHand(
            drafts=drafts,
            forms={measure: form.without_brought() for measure, form in self._settled().forms.items()},
            quotes=self.quotes,
            search=Search(self.search.method, self.search.seed, self.search.time_limit),
            picked=self.picked if is_corrected else {},  # so that the page can say that they are dropped
            mitring=Mitring(nests=self.mitring.nests or not is_corrected),
            origin=self.origin and Origin(self.origin.id, None, is_same_order=False),
            earlier=self.to_go_back_to(),
        )
        if (sample := drafts[0].sample) and (listed := drafts[0].item_list):
            return replace(hand._with_sample(sample, listed.notation), mitring=Mitring.of_sample(sample, listed))
        return hand

    def _with_sample(self, sample: Sample, notation: Notation) -> "InHand":
        typed = with_limits(Typed.from_flags(sample.stock, (), {}), sample.limits)
        stock = [line._replace(name=sample.names.get(line.size, "")) for line in typed.stock]
        saw = {"kerf": sample.kerf, "trim": sample.trim, "keep": sample.keep, "back_trim": sample.back_trim}
        hand = self.with_form(notation, self.form(notation).filling(stock, saw, notation, brought=True))
        return replace(hand, rules=from_rule_flags(sample.apart, (), sample.together), limited=tuple(sample.limits))

    def _settled(self) -> "InHand":
        """Return it with its numbers in the unit, and its offcuts of the material, that they have beside this list."""
        with suppress(InputError):
            if self.drafts and (listed := self.item_list):
                form, materials = self.form(listed.notation).in_unit(listed.notation.unit), list(by_material(listed))
                return self.with_form(listed.notation, form.of_material(materials[0]) if len(materials) == 1 else form)
        return self

    def to_go_back_to(self) -> "InHand | None":
        """Return what is worth bringing back once this is replaced: anything but a sample as it came."""
        return self.earlier if self.is_only_a_sample else replace(self, earlier=None)
