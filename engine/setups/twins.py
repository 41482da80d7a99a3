"""Twins are stocks of one length, such as an offcut as long as a new bar. Cut alike, they are one set-up."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ..model import Instance, Pattern


class Twins:
    """Knows each stock's twins. The cheapest of them is their `first`, and stands for them all in a search."""

    def __init__(self, instance: Instance, lengths: Sequence[int] = ()) -> None:
        """Without `lengths` no two stocks are twins."""
        stock = instance.stock
        lengths = lengths or range(len(stock))
        by_length: dict[int, list[int]] = {}
        for index in sorted(range(len(stock)), key=lambda index: stock[index].price):
            by_length.setdefault(lengths[index], []).append(index)
        self.lines = [by_length[length] for length in lengths]  # for each stock: it and its twins, cheapest first
        self.first = [lines[0] for lines in self.lines]
        self.exist = len(by_length) < len(stock)

    def joined_bars(self, bars: Mapping[int, int]) -> Counter[int]:
        """Count the bars of each length."""
        joined = Counter[int]()
        for stock, count in bars.items():
            joined[self.first[stock]] += count
        return joined

    def joined(self, patterns: Iterable[Pattern]) -> list[Pattern]:
        """Return one pattern for each set-up."""
        repeats = Counter[tuple[int, tuple[tuple[int, int], ...]]]()
        for pattern in patterns:
            repeats[self.first[pattern.stock], pattern.pieces] += pattern.count
        return [Pattern(stock, count, pieces) for (stock, pieces), count in repeats.items()]

    def spread(self, patterns: list[Pattern], bars: Mapping[int, int]) -> list[Pattern]:
        """Cut each pattern from the cheapest bars of its length that are left."""
        if not self.exist:
            return patterns
        left, spread = Counter(bars), []
        for pattern in patterns:
            wanted = pattern.count
            for stock in self.lines[pattern.stock]:
                if taken := min(wanted, left[stock]):
                    spread.append(Pattern(stock, taken, pattern.pieces))
                    left[stock] -= taken
                    wanted -= taken
        return spread
