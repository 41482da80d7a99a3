"""A plan's tables, for the page and for every download. Sizes and prices stay exact until they are written."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any, Literal, NamedTuple

from ..messages import say
from ..orders.bars import bar_numbers
from ..orders.buying import Source, sources
from ..orders.order import ZERO, name_key
from ..orders.plan import MaterialPlan, Plan, Tag
from .buying_words import tells_sources
from .cost_sheet import cost_sheet, how_it_is_shared
from .wording import Wording

Kind = Literal["text", "count", "size", "stock", "amount", "money", "mass", "share"]


class Table(NamedTuple):
    """A title, the name and kind of each column, and rows in which None is an empty cell."""

    title: str
    columns: Sequence[tuple[str, Kind]]
    rows: Sequence[Sequence[Any]]
    note: str = ""  # stands under it

    def without_empty_columns(self) -> "Table":
        """Drop the columns that say nothing, such as the material of a list that names none."""
        kept = [i for i in range(len(self.columns)) if any(row[i] not in (None, "") for row in self.rows)]
        rows = [[row[i] for i in kept] for row in self.rows]
        return self._replace(columns=[self.columns[i] for i in kept], rows=rows)

    def written(self, words: Wording) -> list[list[str]]:
        """Return the rows as text, in the user's notation."""
        writers: dict[Kind, Callable[[Any], str]] = {
            "text": str,
            "count": words.count,
            "size": words.size,
            "stock": words.stock_size,
            "amount": words.amount,
            "money": words.money,
            "mass": words.mass,
            "share": words.percent,
        }
        by_column = [writers[kind] for _, kind in self.columns]
        return [["" if c is None else write(c) for write, c in zip(by_column, row, strict=True)] for row in self.rows]


def overview(plan: Plan, rest_numbers: Mapping[int, str] | None = None) -> list[Table]:
    """Return those of the short tables that have something to say."""
    tables = (
        unplaced_table(plan),
        stock_table(plan),
        rests_table(plan, rest_numbers),
        materials_table(plan),
        orders_table(plan),
    )
    return [table for table in tables if table.rows]


def stock_table(plan: Plan) -> Table:
    """Return the stock to buy with its cost, and the stock on hand to fetch."""
    words = Wording(plan.order)
    lines = [(part, source) for part in plan.materials for source in _sources(plan, part)]
    is_mixed, to_buy = any(each.on_hand for _, each in lines), sum(each.to_buy for _, each in lines)
    buy, rows = str(say("buy")) if is_mixed else "", list[list[Any]]()
    for part, (supply, on_hand, bought) in lines:
        start = [words.material(part.material), supply.name, supply.size]
        is_priced = part.cost_kind == "price" and supply.size not in plan.order.unpriced.get(part.material, ())
        price = supply.price if is_priced else None
        if bought:
            rows.append([*start, buy, "", bought, supply.size * bought, price, price and price * bought])
        if on_hand:
            rows.append([*start, str(say("on hand")), supply.number, on_hand, supply.size * on_hand, None, None])
    if len(rows) > 1 and to_buy:
        cost = sum((each.cost for _, each in lines), ZERO) if words.has_total_price(plan.materials) else None
        length = sum((each.supply.size * each.to_buy for _, each in lines), ZERO)
        rows.append(["Total", "", None, buy, "", to_buy, length, None, cost])
    columns: list[tuple[str, Kind]] = [
        ("Material" if any(part.material for part in plan.materials) else " ", "text"),
        ("Name", "text"),
        ("Size", "stock"),
        ("Source", "text"),
        ("Number", "text"),
        (f"{words.terms.bar.capitalize()}s", "count"),
        ("In all", "amount"),
        ("Price", "money"),
        ("Cost", "money"),
    ]
    title = say("Stock to buy") if to_buy else say("Stock to fetch")
    return Table(str(title if words.cuts else say("Bins needed")), columns, rows).without_empty_columns()


def _sources(plan: Plan, part: MaterialPlan) -> list[Source]:
    found = sources(plan.order, part)
    if tells_sources(plan.order):
        return found
    return [each if each.supply.offcut else Source(each.supply, 0, each.on_hand + each.to_buy) for each in found]


def _cost_columns(words: Wording) -> list[tuple[str, Kind]]:
    return [(str(say("Mass ({unit})", unit=words.mass_unit)), "mass"), (str(say("Cost")), "money")]


def materials_table(plan: Plan) -> Table:
    """Return a line for each material and their total; none where there is one material."""
    words = Wording(plan.order)
    proved = [p.proven and not (p.cost_kind == "price" and p.material in plan.order.unpriced) for p in plan.materials]
    kept = [bool(part.kept) for part in plan.materials]
    names = [words.material(part.material) for part in plan.materials]
    lines = list(zip(names, (part.totals for part in plan.materials), map(_proved, proved, kept), strict=True))
    lines = [*lines, ("Total", plan.totals, _proved(all(proved), any(kept)))] if len(lines) > 1 else []
    rows = [[name, t.pieces, t.bars, t.patterns, t.used, t.scrap, t.reusable or None, said] for name, t, said in lines]
    for column in cost_sheet(plan) if rows else ():
        for row, figure in zip(rows, (*column.materials.values(), column.total), strict=True):
            row.insert(-1, figure)
    columns: list[tuple[str, Kind]] = [
        ("Material", "text"),
        (f"{words.terms.piece.capitalize()}s", "count"),
        (f"{words.terms.bar.capitalize()}s", "count"),
        ("Patterns", "count"),
        ("Used", "share"),
        (words.terms.scrap.capitalize(), "amount"),
        ("To keep", "amount"),
        *_cost_columns(words),
        ("Proved best", "text"),
    ]
    return Table("By material", columns, rows).without_empty_columns()


def _proved(is_proved: bool, keeps_bars: bool) -> str:
    if not is_proved:
        return "no"
    return "given what is kept" if keeps_bars else "yes"


def orders_table(plan: Plan) -> Table:
    """Return a line for each customer's order, with its mass, cost and patterns; none where there is one."""
    words = Wording(plan.order)
    orders = dict.fromkeys(item.order for item in plan.order.item_list.items)
    pieces, patterns = dict.fromkeys(orders, 0), {order: dict[int, None]() for order in orders}
    for number, _, pattern in plan.numbered if len(orders) > 1 else ():
        for tag, quantity in (pair for piece in pattern.pieces for pair in piece.tags):
            pieces[tag.order] += quantity
            patterns[tag.order][number] = None
    if not any(pieces.values()):
        return Table("By order", [], [])
    sheet, note = cost_sheet(plan), ""
    rows = [
        [order or "No order", pieces[order], *(each.orders[order] for each in sheet), _spans(sorted(patterns[order]))]
        for order in orders
        if pieces[order]
    ]
    if any(figure is not None for each in sheet for figure in each.orders.values()):
        rows.append(["Total", plan.totals.pieces, *(each.total for each in sheet), ""])
        note = str(how_it_is_shared(plan))
    columns: list[tuple[str, Kind]] = [
        ("Order", "text"),
        (f"{words.terms.piece.capitalize()}s", "count"),
        *_cost_columns(words),
        ("In patterns", "text"),
    ]
    return Table("By order", columns, rows, note).without_empty_columns()


def _spans(rising: Iterable[int]) -> str:
    """Return `1–3, 7`."""
    runs = ([number for _, number in run] for _, run in groupby(enumerate(rising), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def rests_table(plan: Plan, rest_numbers: Mapping[int, str] | None = None) -> Table:
    """Return the rests that are long enough to keep, with the numbers to write on them where they have any."""
    words = Wording(plan.order)
    numbers: dict[tuple[str, Fraction], list[str]] = {}
    for number, part, pattern in plan.numbered:
        if rest_numbers and pattern.reusable:
            written = (rest_numbers[bar] for bar in bar_numbers(plan, number) if bar in rest_numbers)
            numbers.setdefault((part.material, pattern.rest), []).extend(written)
    rows = [
        [words.material(part.material), rest, count, ", ".join(numbers.get((part.material, rest), ()))]
        for part in plan.materials
        for rest, count in part.rests_to_keep
    ]
    columns: list[tuple[str, Kind]] = [("Material", "text"), ("Size", "size"), ("Count", "count"), ("Number", "text")]
    return Table("Offcuts to keep", columns, rows).without_empty_columns()


def unplaced_table(plan: Plan) -> Table:
    """Return the pieces that the plan leaves out."""
    words = Wording(plan.order)
    rows = [
        [words.material(part.material), left.label, left.order, left.size, left.quantity, words.reason(left)]
        for part in plan.materials
        for left in part.unplaced
    ]
    columns: list[tuple[str, Kind]] = [
        ("Material", "text"),
        ("Label", "text"),
        ("Order", "text"),
        ("Size", "size"),
        ("Count", "count"),
        ("Why", "text"),
    ]
    return Table("Left out", columns, rows).without_empty_columns()


def pieces_table(plan: Plan) -> Table:
    """Return the whole plan with a row for each label in each pattern, and then the pieces left out."""
    terms = Wording(plan.order).terms
    columns: list[tuple[str, Kind]] = [
        ("Material", "text"),
        ("Pattern", "count"),
        (f"{terms.bar.capitalize()}s", "count"),
        ("Stock", "size"),
        ("Size", "size"),
        (f"Per {terms.bar}", "count"),
        ("Quantity", "count"),
        ("Label", "text"),
        (terms.rest.capitalize(), "size"),
        ("Note", "text"),
    ]
    with_order = any(item.order for item in plan.order.item_list.items)
    columns += [("Order", "text")] * with_order
    columns += [(name, "text") for name in carried_names(plan, [name for name, _ in columns])]
    rows = [(*row, *[tag.order] * with_order, *carried_cells(plan, tag)) for row, tag in _piece_rows(plan)]
    return Table("Patterns", columns, rows)


def carried_names(plan: Plan, taken: Iterable[str]) -> list[str]:
    """Return the carried columns' own names, but for those that a table has already: `Note (list)`."""
    seen, names = set(map(name_key, taken)), []
    for name in plan.order.item_list.carried:
        while name_key(name) in seen:
            name += " (list)"
        seen.add(name_key(name))
        names.append(name)
    return names


def carried_cells(plan: Plan, tag: Tag) -> tuple[str, ...]:
    """Return a text for each carried column."""
    return tag.carried + ("",) * (len(plan.order.item_list.carried) - len(tag.carried))


def _piece_rows(plan: Plan) -> Iterator[tuple[tuple[Any, ...], Tag]]:
    words = Wording(plan.order)
    for number, part, pattern in plan.numbered:
        on_hand = " ".join(filter(None, (words.terms.offcut, pattern.stock.number, "on hand")))
        notes = (
            pattern.stock.name,
            on_hand if pattern.stock.offcut else "",
            "keep the rest" if pattern.reusable else "",
        )
        note = "; ".join(filter(None, notes))
        head = (part.material, number, pattern.bars, pattern.stock.size)
        for piece in pattern.pieces:
            for position, (tag, quantity) in enumerate(piece.tags):
                yield (
                    (*head, piece.size, None if position else piece.copies, quantity, tag.label, pattern.rest, note),
                    tag,
                )
    for part in plan.materials:
        for left in part.unplaced:
            note = f"left out: {words.reason(left)}"
            yield (part.material, None, None, None, left.size, None, left.quantity, left.label, None, note), left.tag
