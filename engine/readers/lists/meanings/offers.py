"""Questions about columns: at most one each on size, quantity and material, with every plausible answer."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations

from ...files.table import quoted
from ..choices import Answer, Question
from ..phrases import may_be_material, says_done
from ..tables.columns import Column
from ..tables.formulas import EACH, Formula, joined
from ..tables.region import Region
from . import quantities, sizes
from .countings import ways_to_count
from .layout import FILLED, Layout, Switch, Verdict
from .others import is_signed_off
from .varieties import recurs_throughout, stock_likeness

_OFFERED = 8  # columns, one by one
_MOST_SETS = 10_000
_COMBINED = 4  # columns, in every combination


@dataclass
class Suspects:
    """A layout, with the columns that are unexplained in it by what they might be."""

    layout: Layout
    size: Verdict
    quantity: Verdict
    sizes: list[Column] = field(default_factory=list)
    other_sizes: list[Formula] = field(default_factory=list)  # inside texts, or in parts
    counts: list[Column] = field(default_factory=list)
    stock: list[Column] = field(default_factory=list)
    unsure_stock: list[Column] = field(default_factory=list)
    switches: list[Column] = field(default_factory=list)
    is_unit_sure: bool = True

    @property
    def columns(self) -> list[Column]:
        """Each suspect once."""
        return sorted({*self.sizes, *self.counts, *self.stock, *self.switches}, key=lambda column: column.index)


def questions_about(suspects: Suspects, region: Region) -> list[Question]:
    """Return the open questions, the most basic first. One column that is unexplained by itself is one question."""
    asks_size = not suspects.size.is_sure or bool(suspects.other_sizes)
    is_settled = not asks_size and suspects.quantity.is_sure and not suspects.unsure_stock
    on_unit = [] if suspects.is_unit_sure else [_about_unit(suspects.layout, region)]
    if is_settled and len(suspects.columns) == 1:
        return [_about_one_column(suspects, region), *on_unit]
    asked = [
        _about_size(suspects, region) if asks_size or suspects.sizes else None,
        _about_quantity(suspects, region) if not suspects.quantity.is_sure or suspects.counts else None,
        _about_material(suspects, region) if suspects.stock or suspects.unsure_stock else None,
        _about_switch(suspects, region) if set(suspects.switches) - set(suspects.stock) else None,
    ]
    questions = [question for question in asked if question]
    if is_settled and len(questions) > 1:
        questions[0].answers.append(_carry(suspects.columns))
    return questions + on_unit


def _about_unit(layout: Layout, region: Region) -> Question:
    assert layout.unit
    return Question(
        f"Is {layout.unit.described()} the unit of {layout.size.columns[0].described()}?",
        "unit_column",
        {"none": "No, it is the unit in which the stock is bought", layout.unit.key: "Yes"},
        "It is taken so.",
        [region.excerpt(columns=[layout.unit.index, *layout.size.indices])],
    )


def _about_one_column(suspects: Suspects, region: Region) -> Question:
    (column,), layout = suspects.columns, suspects.layout
    if not (suspects.sizes or suspects.counts or suspects.stock):
        return _about_switch(suspects, region)
    answers = []
    is_constant = not (column.title.role or column.varies)  # tomorrow's list may have another value
    if suspects.stock or is_constant or (layout.quantity.columns and recurs_throughout(column, layout)):
        answers.append(Answer("It names the material", {"material_column": _with_material(layout, [column])}))
    if not suspects.counts and column in quantities.counters(layout) and column.title.role in ("", "label", "order"):
        products = [Formula((own, column), "*") for own in layout.quantity.columns if not layout.quantity.form]
        answers += map(_quantity_answer, products if column.typical <= _MOST_SETS else [])
    if suspects.counts:
        answers += [
            _quantity_answer(formula)
            for formula in ways_to_count(layout, suspects.counts, suspects.quantity.is_sure)
            if column in formula.columns
        ]
    if suspects.sizes:
        answers.append(Answer("It holds the sizes to cut", {"size_column": column.key}))
    ticks = _switches(column) if suspects.switches or _is_like_a_tick(column) else []
    subject = "quantity_column" if suspects.counts and not suspects.stock else "material_column"
    text = f"What does {column.described()} mean for the cut?{_hidden([column])}"
    if len(answers) == 1 and suspects.stock and not suspects.switches:
        text = f"Does {column.described()} name the material?{_hidden([column])}"
        answers = [answers[0]._replace(text="Yes: each value is another material" if column.varies else "Yes")]
    return Question(
        text,
        subject if suspects.counts or suspects.stock else "size_column",
        [*answers, _carry([column], "No" if text.startswith("Does") else "Nothing"), *ticks],
        "It is taken not to change the cut.",
        [region.excerpt(columns=[column.index])],
    )


def _carry(columns: list[Column], opening: str = "") -> Answer:
    text = (
        f"{opening}: it only goes along with the pieces" if opening else f"None of {_listed(columns)} changes the cut"
    )
    return Answer(text, {"carry_column": joined(columns)})


def _about_size(suspects: Suspects, region: Region) -> Question:
    layout, verdict = suspects.layout, suspects.size
    rivals = suspects.sizes
    if not verdict.is_safe or any(column.is_hidden for column in layout.size.columns):
        numeric = [c for c in layout.columns if (c.is_numeric or c.has_pairs) and c not in layout.size.columns]
        likely = [c for c in numeric if c in rivals or (c.title.role != "quantity" and not c.is_running)]
        rivals = sorted(likely or numeric, key=lambda c: (sizes.likeness(c), c.typical), reverse=True)
        is_small = [c.is_whole and c.typical < 100 and not c.title.role for c in rivals]
        if len(rivals) > 2 and any(c.typical >= 300 for c in (*rivals, *layout.size.columns)):
            rivals = [c for c, is_too_small in zip(rivals, is_small, strict=True) if not is_too_small]
    is_readable = any(c.is_numeric or c.has_pairs for c in layout.size.columns) or layout.size.form
    formulas = [layout.size] if is_readable else []
    formulas += suspects.other_sizes if layout.size.columns else sizes.rivals_in_text(layout)
    formulas += [Formula((column,)) for column in rivals[:_OFFERED]]
    formulas += [] if verdict.is_safe else sizes.as_total(layout)
    if not verdict.is_safe:
        formulas += [p[0] for c in rivals[:_COMBINED] if (p := sizes.in_parts(c, Layout(layout.columns)))]
    formulas = list(dict.fromkeys(formulas))
    shown = [column for formula in formulas for column in formula.columns]
    warning = " A total may be for all the pieces of a row." * any(formula.form == "/" for formula in formulas)
    return Question(
        f"Which column holds the size of each piece?{warning}{_hidden(shown)}",
        "size_column",
        [
            *(answer for formula in formulas for answer in _size_answers(formula, suspects)),
            *_as_lists(layout),
            *_as_turned(suspects),
        ],
        f"The size is taken from {layout.size}." if verdict.is_safe else "",
        [region.excerpt(columns={column.index for column in shown})],
    )


def _as_turned(suspects: Suspects) -> list[Answer]:
    columns = suspects.layout.columns
    is_wide = sum(column.is_numeric for column in columns) > len(columns[0].cells) + 1 and not suspects.size.is_safe
    return [Answer("Each column is a piece: the list lies on its side", {"shape": "turned"})] * is_wide


def _as_lists(layout: Layout) -> list[Answer]:
    """Where all the columns hold numbers of one magnitude, each may be a list of sizes."""
    typical = [column.typical for column in layout.columns if column.filled]
    if (
        len(typical) < 2
        or not 0 < max(typical) < 10 * min(typical)
        or any(c.title.role == "quantity" for c in layout.columns)
    ):
        return []
    ways = {"one": "all of one material", "materials": "and names its material"}
    return [
        Answer(f"Every column holds sizes, {text}", {"shape": "columns", "tables": "all", "tables_as": way})
        for way, text in ways.items()
    ]


def _size_answers(size: Formula, suspects: Suspects) -> Iterator[Answer]:
    """Where just one unnamed column is left to count the pieces, one click settles both."""
    layout = suspects.layout
    text = size.columns[0].described() if not size.form else str(size)
    is_open = not any(c.title.role == "quantity" for c in layout.columns) and suspects.quantity.why != "it was chosen"
    left = [c for c in quantities.counters(Layout(layout.columns, size)) if c.title.role in ("", "size")]
    left = [c for c in left if not (c.is_running and c.index == 0 and len(left) > 1)]
    left = [c for c in left if not c.has_leading_zeros] or left
    if is_open and len(left) == 1 and layout.has_names:
        changes = {"size_column": size.flag, "quantity_column": left[0].key}
        yield Answer(_capital(f"{text}, with the quantity in {left[0]}"), changes)
        text = f"{size}, one piece in each row"
        yield Answer(_capital(text), changes | {"quantity_column": "none"})
    else:
        yield Answer(_capital(text), {"size_column": size.flag})


def _about_quantity(suspects: Suspects, region: Region) -> Question:
    layout = suspects.layout
    formulas = ways_to_count(layout, suspects.counts, suspects.quantity.is_sure)
    shown = [column for formula in formulas for column in formula.columns]
    taken = f"The quantity is taken from {layout.quantity}." if layout.quantity.columns else "Each row is taken once."
    return Question(
        f"How many pieces does each row stand for?{_hidden(shown)}",
        "quantity_column",
        list(map(_quantity_answer, formulas)),
        taken if suspects.quantity.is_safe else "",
        [region.excerpt(columns={column.index for column in shown})],
    )


def _quantity_answer(formula: Formula) -> Answer:
    if not formula.columns:
        text = "Each row is one piece"
    elif formula.form == EACH:
        text = f"Each of {_listed(formula.columns)} counts one material"
    else:
        text = f"The quantity is {formula if formula.form else formula.columns[0].described()}"
    return Answer(text, {"quantity_column": formula.flag})


def _about_material(suspects: Suspects, region: Region) -> Question:
    layout, stock = suspects.layout, sorted(suspects.stock, key=lambda c: stock_likeness(c, suspects.layout))
    groups: list[Iterable[Column]] = [[column] for column in stock[:_OFFERED]]
    groups += combinations(stock[: _COMBINED + 1], 2)
    groups += [three for three in combinations(stock[:_COMBINED], 3) if len(stock) > 3]
    groups += [stock] if len(stock) > 2 else []
    answers = [
        Answer(_capital(_listed(group, "and", described=True)), {"material_column": _with_material(layout, group)})
        for group in map(list, groups)
    ]
    known = f"Only {_listed(layout.material, 'and')}" if layout.material else "None: all is cut from the same stock"
    answers.append(Answer(known, {"material_column": joined(layout.material)}))
    if suspects.unsure_stock:
        seen = [column for column in layout.material if not column.is_hidden]
        answers.append(Answer(f"Not {_listed(suspects.unsure_stock, 'or')}", {"material_column": joined(seen)}))
        answers += [Answer(f"{c} in its place", {"material_column": joined([*seen, c])}) for c in stock[:_COMBINED]]
    ticks = [column for column in stock if column in suspects.switches or _is_like_a_tick(column)]
    answers += [answer for column in ticks[:1] for answer in _switches(column)]
    besides = f", besides {_listed(layout.material, 'and')}" if layout.material and stock else ""
    return Question(
        f"Which columns name the material{besides}?{_hidden([*stock, *suspects.unsure_stock])}",
        "material_column",
        answers,
        f"Pieces that differ only in {_listed(stock, 'or')} are planned together."
        if stock
        else f"It is taken from {_listed(layout.material)}.",
        [region.excerpt(columns={column.index for column in (*stock, *suspects.unsure_stock)})],
    )


def _about_switch(suspects: Suspects, region: Region) -> Question:
    column = next((c for c in suspects.switches if c not in suspects.stock), suspects.switches[0])
    in_use = switch if (switch := suspects.layout.switch) and switch.column is column else None
    return Question(
        f"Does {column.described()} take rows off the list?",
        "skip_where",
        [
            *_switches(column, in_use.texts if in_use else frozenset()),
            Answer("No: cut every row", {"skip_where": "none"} if in_use else {"carry_column": column.key}),
        ],
        "Its other rows are planned." if in_use else "All its rows are planned.",
        [region.excerpt(columns=[column.index])],
    )


def _switches(column: Column, known: frozenset[str] = frozenset()) -> list[Answer]:
    if is_signed_off(column) and not known:
        flag = Switch(column, frozenset({FILLED})).flag
        return [Answer(f"Leave out the rows where {column} is filled in", {"skip_where": flag})]
    values = list({cell.lower(): cell for cell in column.cells if "|" not in cell}.values())
    done = [value for value in values if says_done(value)]
    groups = (
        [sorted(known), *([*sorted(known), v] for v in values[:_OFFERED] if v.lower() not in known)] if known else []
    )
    groups = groups or [done] * bool(done) + [[value] for value in values if len(values) <= _COMBINED]
    groups += [
        [other for other in values if other != value]
        for value in values
        if 2 < len(values) <= _COMBINED and not (done or known)
    ]
    answers = {
        Switch(column, frozenset(map(str.lower, group))).flag: " or ".join(
            quoted(v, 20) if v else "empty" for v in group[:3]
        )
        for group in groups
    }
    return [
        Answer(f"Leave out the rows where {column} is {text}", {"skip_where": flag}) for flag, text in answers.items()
    ]


def _is_like_a_tick(column: Column) -> bool:
    """Whether an unknown column has one mark on some rows, or two values of which neither is like a material."""
    values = set(column.cells)
    is_last = not column.is_numeric and not any(map(may_be_material, values)) and len(column.cells) > 2
    return (
        column.title.role in ("", "size", "status", "kind")
        and len(values) == 2
        and ("" in values or values == {"0", "1"} or is_last)
    )


def _with_material(layout: Layout, more: list[Column]) -> str:
    return joined(sorted({*layout.material, *more}, key=lambda column: column.index))


def _hidden(columns: Iterable[Column]) -> str:
    hidden = list(dict.fromkeys(column for column in columns if column.is_hidden))
    return f" The sheet hides {_listed(hidden, 'and')}." if hidden else ""


def _listed(columns: Iterable[Column], word: str = "and", described: bool = False) -> str:
    columns = list(columns)
    names = [column.described() if described and len(columns) == 1 else str(column) for column in columns]
    names = [*names[:3], "…", names[-1]] if len(names) > 5 else names
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else names[0]


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
