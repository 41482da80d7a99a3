"""What is said of an order's rules: those in force, what a claim leaves out, and how full a bin is in each measure."""

from fractions import Fraction
from typing import NamedTuple

from ..decimals import decimal_text
from ..messages import Message, say
from ..orders.bin_rules import BinRules, KeptApart, MostGroups
from ..orders.columns import with_role
from ..orders.order import ZERO, Order
from ..orders.plan import CutPattern
from .spelling import Spelling

_SHOWN_PLACES = 3  # of an amount


class Fill(NamedTuple):
    """How much of one measure a bin holds."""

    name: str | Message
    total: Fraction
    limit: Fraction | None
    text: Message  # the total with its limit
    binds: bool = False  # of its measures, this is nearest to its limit

    @property
    def share(self) -> Fraction:
        """The part of the limit that is used."""
        return self.total / self.limit if self.limit else ZERO


def unused_measures(order: Order) -> list[str]:
    """Return the columns that hold a measure on which no stock has a limit."""
    return [name for name in with_role(order.item_list, "measure") if name not in order.limited]


def unused_angles(order: Order) -> list[str]:
    """Return the columns that hold angles, and that the plan does not go by."""
    used = order.settings.angles.columns if order.settings.angles else ()
    return [name for name in with_role(order.item_list, "angle") if name not in used]


def assumes(order: Order) -> list[Message]:
    """Return a sentence for each column that could be a rule, and is not used as one."""
    said = [say("“{column}” has no limit in this plan.", column=name) for name in unused_measures(order)]
    for name in unused_angles(order):
        if order.settings.angles:
            said.append(say("The angles under “{column}” are not planned for.", column=name))
        else:
            said.append(say("Every cut is taken as square, whatever “{column}” says.", column=name))
    return said


def left_aside(order: Order) -> list[Message]:
    """Return the same as the ends of a claim, such as “by weight alone”."""
    ends = []
    if unused := unused_measures(order):
        alone = {"length": say("by length alone"), "weight": say("by weight alone"), "volume": say("by volume alone")}
        has_one_measure = not order.limited and order.notation.unit
        ends.append(
            alone[order.notation.measure] if has_one_measure else say("with no limit on {columns}", columns=unused)
        )
    if angles := unused_angles(order):
        is_square = order.settings.angles is None
        ends.append(say("with every cut square") if is_square else say("leaving {columns} aside", columns=angles))
    if order.mitred and order.settings.angles and not order.settings.angles.nests:
        ends.append(say("with no ends nested"))
    return ends


def rules_in_force(order: Order) -> list[Message]:
    """Return a sentence for each rule."""
    said = [*(_limit(order, column) for column in order.limited), *groups_in_force(order.settings.rules, order.is_cut)]
    if order.settings.rules.together and len(order.materials) > 1:
        said.append(say("Each material is still planned by itself."))
    return said


def groups_in_force(rules: BinRules, cuts: bool = False) -> list[Message]:
    """Return a sentence for each rule on groups."""
    return [group_rule(rule, cuts) for rule in rules.each]


def group_rule(rule: KeptApart | MostGroups | str, cuts: bool) -> Message:
    """Return the sentence for one rule. A text is the column whose groups are kept together."""
    if isinstance(rule, str):
        return say("Each “{column}” is kept together.", column=rule)
    if isinstance(rule, MostGroups) and cuts:
        return say("At most {most} “{column}” in a bar.", most=rule.most, column=rule.column)
    if isinstance(rule, MostGroups):
        return say("At most {most} “{column}” in a bin.", most=rule.most, column=rule.column)
    if rule.one == rule.other:
        return say("No two of {one} go together.", one=rule.one)
    return say("{one} is kept apart from {other}.", one=rule.one, other=rule.other)


def fills(pattern: CutPattern, words: Spelling) -> list[Fill]:
    """Return one bin's total of the size and of each further measure; nothing where the list has only sizes."""
    order, limits = words.order, dict(pattern.stock.limits)
    columns = list(dict.fromkeys([*order.limited, *order.columns.measures]))
    if not columns:
        return []
    first = {"length": say("Length"), "weight": say("Weight"), "volume": say("Volume")}[order.notation.measure]
    of_the_size = say("{total} of {limit}", total=words.size(pattern.load), limit=words.stock_size(pattern.stock.size))
    found = [Fill(first if order.notation.unit else say("Size"), pattern.load, pattern.stock.size, of_the_size)]
    for column in columns:
        amounts = (order.columns.amount(column, tag) * number for each in pattern.pieces for tag, number in each.tags)
        total = sum(amounts, ZERO) / pattern.bars
        is_alike = all(len({order.columns.amount(column, tag) for tag, _ in each.tags}) == 1 for each in pattern.pieces)
        found.append(Fill(column, total, limits.get(column), _total(total, limits.get(column), is_alike, words)))
    fullest = max(found, key=lambda fill: fill.share)
    return [fill._replace(binds=fill is fullest and bool(limits)) for fill in found]


def totals_line(pattern: CutPattern, words: Spelling) -> str:
    """Return `Weight: 23400 kg of 24000 kg · LDM: 12.8 of 13.6`."""
    return " · ".join(f"{fill.name}: {fill.text}" for fill in fills(pattern, words))


def _limit(order: Order, column: str) -> Message:
    words = Spelling(order)
    limits = {dict(supply.limits).get(column) for supply in order.stock}
    if len(limits) == 1 and (limit := limits.pop()) is not None:
        return say("“{column}” is at most {limit}.", column=column, limit=_amount(limit, words))
    each = {
        f"{_amount(limit, words)} ({supply.name or words.stock_size(supply.size)})": None
        for supply in order.stock
        if (limit := dict(supply.limits).get(column)) is not None
    }
    return say("“{column}” is at most {limit}.", column=column, limit=list(each))


def _total(total: Fraction, limit: Fraction | None, is_alike: bool, words: Spelling) -> Message:
    if limit is not None:
        return say("{total} of {limit}", total=_amount(total, words), limit=_amount(limit, words))
    if is_alike:
        return say("{total}, no limit", total=_amount(total, words))
    return say("{total} on average, no limit", total=_amount(total, words))


def _amount(amount: Fraction, words: Spelling) -> str:
    return decimal_text(amount, _SHOWN_PLACES).replace(".", words.notation.decimal_mark)
