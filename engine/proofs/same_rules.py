"""Whether a proof has the items and the rules of an instance, in whatever order it lists items, stocks and rules."""

from collections import Counter, defaultdict
from fractions import Fraction

from ..model import Instance
from .checker.rules import Rule, Statement, stated_rules
from .checker.text import Head
from .rule_lines import rule_lines
from .terms import Bar, Terms


def has_items_of(terms: Terms, instance: Instance) -> bool:
    """Return whether both have as many items of each size. A size includes its cut."""
    pieces: Counter[Fraction] = Counter()
    for size, count in _items(instance):
        pieces[size * instance.unit - terms.kerf] += count
    return pieces == terms.pieces


def has_rules_of(terms: Terms, instance: Instance, stock: list[Bar]) -> bool:
    """Return whether each item and each stock comes under the same rules. `stock` is the instance's."""
    if not terms.rules or not instance.rules:
        return not terms.rules and not instance.rules
    head: Head = defaultdict(list, item=_items(instance), stock=[[bar.room, -1, bar.price] for bar in stock])
    for word, numbers in rule_lines(instance):
        head[word].append(numbers)
    theirs = terms._replace(step=instance.unit, items=head["item"], stock=stock, rules=stated_rules(head))
    return _in_order(terms) == _in_order(theirs)


def _items(instance: Instance) -> list[list[int]]:
    return [[size, count] for size, count in zip(instance.sizes.tolist(), instance.counts.tolist(), strict=True)]


def _in_order(terms: Terms) -> tuple[object, ...]:
    """Return the rules, and the number of items and of bins with each description."""
    statements = _statements(terms.rules, terms.items)
    items: Counter[tuple[object, ...]] = Counter()
    for kind, (size, count) in enumerate(terms.items):
        items[size * terms.step, *(statement.by_kind[kind] for statement in statements)] += count
    bins: Counter[tuple[object, ...]] = Counter()
    for place, bar in enumerate(terms.stock):
        key = (bar.room, bar.price, *(statement.by_stock[place] for statement in statements if statement.by_stock))
        bins[key] = min(items.total(), bins[key] + (items.total() if bar.count is None else bar.count))
    return [statement.whole for statement in statements], items, bins


def _statements(rules: list[Rule], items: list[list[int]]) -> list[Statement]:
    def content(statement: Statement) -> tuple[object, ...]:
        return statement.whole, sorted(zip(items, statement.by_kind, strict=True)), sorted(statement.by_stock)

    return sorted((rule.statement() for rule in rules), key=content)
