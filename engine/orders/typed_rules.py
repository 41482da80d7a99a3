"""Rules as flags write them, and rules and limits under the list's own names."""

from collections.abc import Iterable, Mapping, Sequence

from ..errors import InputError
from .bin_rules import BinRules, KeptApart, MostGroups
from .columns import Columns
from .fields import Typed, read_count
from .names import name_key


def from_rule_flags(apart: Iterable[str], most: Iterable[str], together: str) -> BinRules:
    """Read `COLUMN=A:B` and `COLUMN=N`."""
    pairs = []
    for text in apart:
        column, groups = split_flag(text, "--apart", "COLUMN=A:B")
        parts = groups.split(":")
        if len(parts) % 2 or not all(map(str.strip, parts)):
            raise InputError(f"--apart is written COLUMN=A:B, as in Goods=Food:Chemicals, not “{text}”.")
        pairs.append(KeptApart(column, ":".join(parts[: len(parts) // 2]), ":".join(parts[len(parts) // 2 :])))
    limits = []
    for text in most:
        column, number = split_flag(text, "--most", "COLUMN=N")
        try:
            limits.append(MostGroups(column, read_count(number, least=1)))
        except InputError as error:
            raise InputError(f"--most {column}: {error}") from None
    return BinRules(tuple(pairs), tuple(limits), together)


def split_flag(text: str, flag: str, form: str) -> tuple[str, str]:
    """Return the column that a flag names, and the rest."""
    column, _, rest = text.partition("=")
    if not column.strip() or not rest.strip():
        raise InputError(f"{flag} is written {form}, not “{text}”.")
    return column.strip(), rest


def with_limits(typed: Typed, limits: Mapping[str, Sequence[str]]) -> Typed:
    """Give one amount to every stock, and several to each stock that names no material, in turn."""
    stock, for_all = list(typed.stock), dict(typed.limits)
    plain = [place for place, line in enumerate(stock) if not line.material and not line.offcut]
    for column, amounts in limits.items():
        if not amounts or not all(map(str.strip, amounts)) or len(amounts) not in (1, len(plain)):
            raise InputError(
                f"The limit on {column} needs one amount, or one for each of the {len(plain)} stock sizes in turn."
            )
        if len(amounts) == 1:
            for_all[column] = amounts[0]
        for place, amount in zip(plain, amounts, strict=True) if len(amounts) > 1 else ():
            stock[place] = stock[place]._replace(limits=(*stock[place].limits, (column, amount)))
    return typed._replace(stock=tuple(stock), limits=for_all)


def in_the_lists_words(rules: BinRules, columns: Columns, is_strict: bool) -> BinRules:
    """Return the rules as the list spells their columns and groups. Refuse a column that it lacks.

    A group that it lacks cannot matter. It is refused too where it may be a slip of the pen.
    """
    apart = []
    for name, *groups in rules.apart:
        column = columns.named(name)
        if is_strict or {*map(name_key, groups)} <= {*map(name_key, columns.values(column))}:
            apart.append(KeptApart(column, *(columns.value_named(column, group) for group in groups)))
    most = [MostGroups(columns.named(name), number) for name, number in rules.most]
    together = rules.together and columns.named(rules.together)
    return BinRules(tuple(dict.fromkeys(apart)), tuple(dict.fromkeys(most)), together)
