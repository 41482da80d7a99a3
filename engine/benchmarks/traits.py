"""What a benchmark instance's rules say of its items, as words and tables for the Bins page."""

import numpy as np

from ..model import Instance
from ..rules.conflicts import Conflicts
from ..rules.groups import Groups
from .layout import Column, gauges


def description(instance: Instance) -> str:
    """Return a sentence on the items and the bin, and one on each rule."""
    measures, items = gauges(instance), instance.item_count
    capacities = ", ".join(gauge.spell(gauge.limit) for gauge in measures)
    if len(measures) > 1:
        sentences = [f"{items:,} items with {len(measures):,} measures, capacities {capacities}."]
    else:
        sentences = [f"{items:,} items of {len(set(measures[0].amounts)):,} sizes, capacity {capacities}."]
    if len(instance.stock) > 1:
        sentences.append(f"That is the largest of {len(instance.stock):,} kinds of stock.")
    for rule in instance.rules:
        if isinstance(rule, Conflicts):
            sentences.append(f"Pairs of items that may not share a bin: {len(rule.apart):,}.")
        elif isinstance(rule, Groups):
            sentences.append(f"A bin holds at most {rule.most:,} of the {len(rule.members.used):,} classes.")
    return " ".join(sentences)


def groups_of(instance: Instance) -> list[int | None]:
    """Return each item type's class, if it has one."""
    for rule in instance.rules:
        if isinstance(rule, Groups):
            return [own[0] if own else None for own in rule.members.sets]
    return [None] * len(instance.sizes)


def item_table(instance: Instance, column: Column) -> dict[str, list[str]]:
    """Return the columns of a table with a row for each item type in a bin, and a last one for the whole bin."""
    types, copies = zip(*column.contents, strict=True)
    table = {"Items": [*(f"{number:,}" for number in copies), f"{sum(copies):,} in all"]}
    for gauge in gauges(instance):
        total = f"{gauge.spell(gauge.total(column))} of {gauge.spell(gauge.limits[column.stock])}"
        table[gauge.name] = [*(gauge.spell(gauge.amounts[type_]) for type_ in types), total]
    for rule in instance.rules:
        if isinstance(rule, Conflicts):
            labels = (rule.members.sets[type_] for type_ in types)
            table["Conflicts"] = [*(f"{np.isin(rule.apart, own).any(axis=1).sum():,}" for own in labels), ""]
        elif isinstance(rule, Groups):
            groups = [rule.members.sets[type_] for type_ in types]
            held = f"{len(set().union(*groups)):,} of at most {rule.most:,}"
            table["Class"] = [*(", ".join(map(str, own)) for own in groups), held]
    return table
