"""The questions of an item list on its size, quantity, material and unit, with every plausible answer."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from ....messages import Message, either, paragraph, say
from ..choices import NONE, Answer, Question
from ..tables.columns import Column
from ..tables.formulas import EACH, Formula, joined
from ..tables.region import Region
from . import others, quantities, rivals, sizes, switches
from .amounts import ordered_amount
from .countings import ways_to_count
from .layout import MATERIAL, QUANTITY, SIZE, UNIT, Certainty, Layout, Verdict
from .questions import hidden_among, named
from .varieties import recurs_throughout, stock_likeness

_OFFERED = 8  # columns, one by one
_COMBINED = 4  # columns, in every combination
_MOST_SETS = 10_000
_SMALL, _LARGE = 100, 300  # beside numbers that large, whole numbers that small are not offered as sizes
_ONE_MAGNITUDE = 10  # times


def about_size(layout: Layout, region: Region, certainty: Certainty) -> Question:
    """Ask where the sizes are."""
    if amount := ordered_amount(layout):
        return _about_amount(amount, layout, region)
    is_safe = certainty > Certainty.UNSAFE
    formulas = list(dict.fromkeys(_size_formulas(layout, is_safe)))
    shown = [column for formula in formulas for column in formula.columns]
    answers = [answer for formula in formulas for answer in _size_answers(formula, layout)]
    answers += _as_lists(layout)
    if not is_safe:
        answers += _as_several(layout)
    return Question(
        paragraph(say("Which column holds the size of each piece?"), _warning(formulas, layout), hidden_among(shown)),
        "size_column",
        answers,
        say("The size is taken from {source}.", source=layout.size.text) if is_safe else None,
        [region.excerpt(columns={column.index for column in shown})],
    )


def as_size(column: Column, layout: Layout) -> list[Answer]:
    """Return the answer that a column in question holds the sizes, if it could."""
    if column not in layout.suspects[SIZE]:
        return []
    return [Answer(say("It holds the sizes to cut"), {"size_column": column.key})]


def _warning(formulas: list[Formula], layout: Layout) -> Message | None:
    if layout.size.columns and not layout.rivals(SIZE) and sizes.are_like_diameters(layout):
        return say("{column} looks like diameters, and no column is named as a length.", column=layout.size.text)
    if any(formula.form == "/" for formula in formulas):
        return say("A total may be for all the pieces of a row.")
    return None


def _about_amount(amount: Column, layout: Layout, region: Region) -> Question:
    """No answer is offered, since each would plan another job than the one that was ordered."""
    if amount.title.measure == "weight":
        text = say(
            "{column} says how much is wanted by weight, and Binsight does not plan by weight.", column=amount.text
        )
    else:
        text = say(
            "{column} says how much is wanted as a running length, which Binsight does not plan by.", column=amount.text
        )
    remedy = say("Give the number of pieces in a column called “Quantity”.")
    return Question(paragraph(text, remedy), "quantity_column", [], None, [region.excerpt(columns=[amount.index])])


def _size_formulas(layout: Layout, is_safe: bool) -> Iterator[Formula]:
    own = layout.size
    is_open = not is_safe or any(column.is_hidden for column in own.columns)
    columns = _likely_sizes(layout) if is_open else layout.suspects[SIZE]
    if own.form or (not is_open and own.columns):
        yield own
    yield from (Formula((column,)) for column in columns[:1] if is_open)
    yield from rivals.other_forms(layout)
    yield from (Formula((column,)) for column in columns[:_OFFERED])
    if not is_safe:
        yield from rivals.as_total(layout)
        yield from (formula for column in columns[:1] for formula in rivals.with_allowance(column, layout))
        yield from filter(None, (sizes.in_parts(column, layout.columns) for column in columns[:_COMBINED]))


def _likely_sizes(layout: Layout) -> list[Column]:
    """Return the columns of numbers, those most like sizes first."""
    numeric = [column for column in layout.columns if column.is_numeric or column.has_pairs]
    suspects = {*layout.size.columns, *layout.suspects[SIZE]}
    likely = [c for c in numeric if c in suspects or (c.title.role != "quantity" and not c.is_running)]
    columns = sorted(likely or numeric, key=sizes.likeness, reverse=True)
    if len(columns) > 3 and any(column.typical >= _LARGE for column in columns):
        return [column for column in columns if column.title.role or not column.is_whole or column.typical >= _SMALL]
    return columns


def _size_answers(size: Formula, layout: Layout) -> list[Answer]:
    """Where just one unnamed column is left to count the pieces, one click settles both."""
    source, changes = size.described(), {"size_column": size.flag}
    is_counted = layout.is_chosen(QUANTITY) or any(column.title.role == "quantity" for column in layout.columns)
    left = [] if is_counted or not layout.has_names else _left_to_count(size, layout)
    if len(left) != 1:
        return [Answer(say("The size is {source}", source=source), changes)]
    counted = say("The size is {source}, with the quantity in {column}", source=source, column=left[0].text)
    single = say("The size is {source}, one piece in each row", source=size.text)
    return [
        Answer(counted, changes | {"quantity_column": left[0].key}),
        Answer(single, changes | {"quantity_column": NONE}),
    ]


def _left_to_count(size: Formula, layout: Layout) -> list[Column]:
    whole = quantities.counters(Layout(layout.columns, verdicts={SIZE: Verdict(size)}))
    left = [column for column in whole if column.title.role in ("", "size")]
    left = [column for column in left if not (column.is_running and column.index == 0 and len(left) > 1)]
    return [column for column in left if not column.has_leading_zeros] or left


def _as_lists(layout: Layout) -> list[Answer]:
    """Where all the columns hold numbers of one magnitude, each may be a list of sizes."""
    typical = [column.typical for column in layout.columns if column.filled]
    is_counted = any(column.title.role == "quantity" for column in layout.columns)
    if len(typical) < 2 or is_counted or not 0 < max(typical) < _ONE_MAGNITUDE * min(typical):
        return []
    changes = {"shape": "columns", "tables": "all"}
    return [
        Answer(say("Every column holds sizes, all of one material"), changes | {"tables_as": "one"}),
        Answer(say("Every column holds sizes, and names its material"), changes | {"tables_as": "materials"}),
    ]


def _as_several(layout: Layout) -> Iterator[Answer]:
    """A row may hold several pieces: one in each column of lengths, or in every column."""
    for size, quantity in rivals.several_in_a_row(layout):
        changes = {"size_column": size.flag, "quantity_column": quantity.flag}
        if size.form == EACH:
            yield Answer(
                say("Each of {columns} is cut, from a material of its own", columns=named(size.columns)), changes
            )
        else:
            yield Answer(say("Each of {columns} is cut, from the same stock", columns=named(size.columns)), changes)
    if sum(column.is_numeric for column in layout.columns) > len(layout.columns[0].cells) + 1:
        yield Answer(say("Each column is a piece: the list lies on its side"), {"shape": "turned"})


def about_quantity(layout: Layout, region: Region, certainty: Certainty) -> Question:
    """Ask how the pieces are counted."""
    if amount := ordered_amount(layout):
        return _about_amount(amount, layout, region)
    formulas = ways_to_count(layout, is_sure=certainty == Certainty.SURE)
    shown = [column for formula in formulas for column in formula.columns]
    taken = say("Each row is taken once.")
    if layout.quantity.columns:
        taken = say("The quantity is taken from {source}.", source=layout.quantity.text)
    return Question(
        paragraph(say("How many pieces does each row stand for?"), hidden_among(shown)),
        "quantity_column",
        list(map(_quantity_answer, formulas)),
        taken if certainty > Certainty.UNSAFE else None,
        [region.excerpt(columns={column.index for column in shown})],
    )


def as_quantity(column: Column, layout: Layout) -> list[Answer]:
    """Return the ways in which a column in question could count the pieces, or multiply them."""
    if column in layout.suspects[QUANTITY]:
        return [_quantity_answer(way) for way in ways_to_count(layout, is_sure=True) if column in way.columns]
    may_be_sets = column.title.role in ("", "label", "order") and column.typical <= _MOST_SETS
    if may_be_sets and column in quantities.counters(layout) and not layout.quantity.form:
        return [_quantity_answer(Formula((own, column), "*")) for own in layout.quantity.columns]
    return []


def _quantity_answer(formula: Formula) -> Answer:
    if not formula.columns:
        text = say("Each row is one piece")
    elif formula.form == EACH:
        text = say("Each of {columns} counts one material", columns=named(formula.columns))
    else:
        text = say("The quantity is {source}", source=formula.described())
    return Answer(text, {"quantity_column": formula.flag})


def about_material(layout: Layout, region: Region, certainty: Certainty) -> Question:
    """Ask which columns tell one stock from another."""
    known, unsure = layout.material, others.unsure_materials(layout)
    suspects = sorted(layout.suspects[MATERIAL], key=lambda column: stock_likeness(column, layout))
    answers = [_material_answer(group, [*known, *group]) for group in _groups(suspects)]
    only = say("Only {columns}", columns=named(known)) if known else say("None: all is cut from the same stock")
    answers.append(Answer(only, {"material_column": joined(known)}))
    answers += _in_place_of(unsure, suspects, layout)
    answers += next(filter(None, (switches.as_switch(column, layout) for column in suspects)), [])
    text, assumed = say("Which columns name the material?"), say("It is taken from {columns}.", columns=named(known))
    if suspects:
        assumed = say("Pieces that differ only in {columns} are planned together.", columns=either(named(suspects)))
    if suspects and known:
        text = say("Which columns name the material, besides {columns}?", columns=named(known))
    excerpt = region.excerpt(columns={column.index for column in (*suspects, *unsure)})
    return Question(paragraph(text, hidden_among([*suspects, *unsure])), "material_column", answers, assumed, [excerpt])


def as_material(column: Column, layout: Layout) -> list[Answer]:
    """Return the answer that a column in question names the material, if it could."""
    if column in layout.suspects[MATERIAL] or (layout.quantity.columns and recurs_throughout(column, layout)):
        return [Answer(say("It names the material"), {"material_column": _in_order([*layout.material, column])})]
    return []


def _groups(suspects: list[Column]) -> Iterator[Sequence[Column]]:
    yield from combinations(suspects[:_OFFERED], 1)
    yield from combinations(suspects[: _COMBINED + 1], 2)
    if len(suspects) > 3:
        yield from combinations(suspects[:_COMBINED], 3)
    if len(suspects) > 2:
        yield suspects


def _material_answer(group: Sequence[Column], columns: list[Column]) -> Answer:
    names = [group[0].described()] if len(group) == 1 else named(group)
    return Answer(say("The material is in {columns}", columns=names), {"material_column": _in_order(columns)})


def _in_place_of(unsure: list[Column], suspects: list[Column], layout: Layout) -> Iterator[Answer]:
    if unsure:
        sure = [column for column in layout.material if column not in unsure]
        yield Answer(say("Not {columns}", columns=either(named(unsure))), {"material_column": joined(sure)})
        for column in suspects[:_COMBINED]:
            yield Answer(
                say("Take {column} in its place", column=column.text), {"material_column": joined([*sure, column])}
            )


def _in_order(columns: Iterable[Column]) -> str:
    return joined(sorted(set(columns), key=lambda column: column.index))


def about_unit(layout: Layout, region: Region, certainty: Certainty) -> Question:
    """Ask whether a column of units is that of the sizes."""
    unit, size = layout.source(UNIT).columns[0], layout.size.columns[0]
    return Question(
        say("Is {unit} the unit of {size}?", unit=unit.described(), size=size.described()),
        "unit_column",
        {NONE: say("No, it is the unit in which the stock is bought"), unit.key: say("Yes")},
        say("It is taken so."),
        [region.excerpt(columns=[unit.index, *layout.size.indices])],
    )


def as_carried(column: Column, layout: Layout) -> list[Answer]:
    """Return the answer that a column in question changes nothing."""
    return [Answer(say("Nothing: it only goes along with the pieces"), {"carry_column": column.key})]
