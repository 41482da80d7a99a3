"""The operator's board as HTML: the bar to cut next, then every pattern with a tick for each of its bars.

A control says what it does in `data-do`, as JSON, which `widgets/plan/board.js` passes on. Users' text is escaped here.
"""

import json
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from html import escape
from itertools import groupby, islice, zip_longest
from typing import NamedTuple, TypedDict

from engine.exports.mitre_words import lie_lines
from engine.exports.wording import Wording
from engine.orders.bars import Bar, Cut, bar_at, bar_numbers
from engine.orders.numbering import BarNumbers
from engine.orders.order import name_key
from engine.orders.plan import CutPattern, Piece, Plan
from engine.shop.floor import Work

from .patterns import bar_html, pieces_html
from .theme import colour

_PATTERNS_A_PAGE = 300  # a tablet draws so many at once without a wait
_PLACES_A_PAGE = 6000  # fewer patterns, where each holds very many different pieces
_TICKS_A_PATTERN = 60  # of a longer run, those around the bar in hand are shown
_CARDS_AHEAD = 50  # that a tablet holds, to go on with while it has no network
_ROWS_AHEAD = 500  # fewer cards, where each has very many different pieces


class Place(NamedTuple):
    """Where an operator is. It is kept in the page's address."""

    material: int | None = None  # its position among those of all revisions, from 1
    bar: int | None = None  # one that they have asked to see


class Ahead(TypedDict):
    """What a tablet shows of one bar by itself, while it cannot reach the server."""

    bar: int
    is_cut: bool
    card: str  # while it is next
    last: str  # once it is ticked


class Board:
    """One plan with its ticks, as seen from one place. `materials` has those of earlier revisions too."""

    def __init__(
        self, plan: Plan, work: Work, rest_numbers: Mapping[int, str], place: Place, materials: Sequence[str]
    ) -> None:
        self._plan, self._work, self._rest_numbers = plan, work, rest_numbers
        self._words, self._cut = Wording(plan.order), sorted(work.cut)
        self._done = "cut" if self._words.cuts else "filled"
        self._parts = {part.material: part for part in plan.materials}
        runs: dict[str, list[range]] = {name_key(name): [] for name in materials}
        for run, position in plan.runs:
            runs[name_key(plan.numbered[position][1].material)].append(run)
        self._names = dict(enumerate(materials, 1))
        self._spans = {n: BarNumbers.joining(runs[name_key(name)]) for n, name in self._names.items()}
        self._material = place.material if place.material in self._spans else None
        self._chosen = self._spans[self._material] if self._material else plan.bars
        self._next = self._first_uncut(self._chosen)
        self._shown = place.bar if place.bar in plan.bars else self._next
        self._may_tick = work.entry.state not in ("withdrawn", "revised")
        self._may_mark = work.entry.state != "draft" and self._words.cuts

    def html(self) -> str:
        """Return the whole board."""
        card = self._all_done()
        if self._shown:
            card = self._card(bar_at(self._plan, self._shown), self._shown in self._work.cut, self._shown == self._next)
        parts = (self._progress(), card, self._last(), self._materials(), *self._patterns())
        return f'<div class="patterns large board">{"".join(parts)}</div>'

    def ahead(self) -> list[Ahead]:
        """Return the bar that was ticked last, and then those that come next."""
        if not self._may_tick:
            return []
        is_skipping = self._shown != self._next and self._shown not in self._work.cut
        coming = self._chosen.above(self._shown - 1) if self._shown and is_skipping else self._chosen
        numbers = list(islice((bar for bar in coming if bar not in self._work.cut), _CARDS_AHEAD))
        found, rows = [], 0
        for number in filter(None, (self._last_cut(), *numbers)):
            bar = bar_at(self._plan, number)
            card = self._card(bar, is_cut=False, is_next=not is_skipping)
            found.append(Ahead(bar=number, is_cut=number in self._work.cut, card=card, last=self._ticked([number])))
            if (rows := rows + len(bar.cuts)) > _ROWS_AHEAD:
                break
        return found

    def _progress(self) -> str:
        entry, words = self._work.entry, self._words
        count = f"<output>{words.count(entry.cut)}</output>"
        said = f"<b>{count} of {words.counted(entry.bars, words.terms.bar)}</b> {self._done}"
        if entry.cut_before:
            said += f", and {words.count(entry.cut_before)} before this revision"
        meter = f'<progress value="{entry.cut}" max="{entry.bars}"></progress>'
        return f'<div class="progress"><span>{said}</span>{meter}</div>'

    def _card(self, bar: Bar, is_cut: bool, is_next: bool) -> str:
        words, pattern = self._words, bar.pattern
        name = f"{words.terms.bar} {bar.number}"
        title = f"{name.capitalize()}, {self._done}" if is_cut else name.capitalize()
        title = f"Next: {name}" if is_next and self._may_tick else title
        material = f"<span>{escape(words.material(bar.material))}</span>"
        alike = bar_numbers(self._plan, bar.pattern_number)
        place = alike.count_below(bar.number) + 1
        run = f" · {words.count(place)} of {words.count(len(alike))} alike" if len(alike) > 1 else ""
        stock = words.stock(pattern._replace(bars=1))
        saw = self._plan.order.settings.saw_for(bar.material)
        trimming = f", and {escape(str(words.trims(saw)))}" if saw.trims else ""
        pieces = (Piece(size, n, ((tag, n),), lie) for (size, n, tag), lie in zip_longest(bar.cuts, bar.lies))
        own = pattern._replace(bars=1, pieces=tuple(pieces))
        ticked = self._cut_among(alike) if is_cut else []
        others = "".join(_button(str(n), "show", n, is_on=n == bar.number) for n in ticked[-_TICKS_A_PATTERN:])
        return (
            f'<section class="card"><h2><span>{title}</span>{material}</h2>'
            f"<p>Take <b>{escape(stock[0].lower() + stock[1:])}</b>{trimming}"
            f" · pattern {bar.pattern_number}{run}</p>"
            f"{self._drawing(bar.material, own)}<table>{''.join(self._cuts(bar, is_cut))}</table>"
            f"<p>{self._rest(bar)}</p><div class='buttons'>{''.join(self._steps(bar, is_cut, is_next))}</div>"
            + f"<div class='buttons'>Another {words.terms.bar} of this pattern: {others}</div>" * (len(ticked) > 1)
            + "</section>"
        )

    def _steps(self, bar: Bar, is_cut: bool, is_next: bool) -> Iterator[str]:
        """Who has skipped a pattern goes on from where they are, and not back to it after each bar."""
        name = f"{self._words.terms.bar} {bar.number}"
        if is_cut and self._work.entry.state != "revised":
            yield _button(f"Take back {name}", "untick", bar.number, style="once")
        elif not is_cut and self._may_tick:
            then = None if is_next else self._first_uncut(self._chosen.above(bar.number))
            yield _button(f"{name.capitalize()} is {self._done}", "go on", bar.number, then, style="main")
            if beyond := self._first_uncut(self._chosen.above(bar_numbers(self._plan, bar.pattern_number).last)):
                yield _button("Skip", "show", beyond, about=f"pattern {bar.pattern_number}")
            yield self._missing_button(bar.pattern, bar.number)
        if not is_next:
            yield _button(f"Back to {self._words.terms.bar} {self._next}" if self._next else "Close", "show", None)

    def _missing_button(self, pattern: CutPattern, bar: int) -> str:
        if not pattern.stock.offcut or self._work.entry.state != "released":
            return ""
        said = f"The {self._words.terms.offcut} is missing"
        return _button(said, "missing", bar, style="once", about=f"{self._words.terms.bar} {bar}")

    def _cuts(self, bar: Bar, is_cut: bool) -> Iterator[str]:
        words, first = self._words, 0
        for cut, lie in zip_longest(bar.cuts, bar.lies):
            marks = self._marks(bar.number, range(first, first := first + cut.copies), cut) if is_cut else ""
            carried = "".join(f" <b class='lie'>{escape(line)}</b>" for line in lie_lines(lie, words))
            carried += f"<small>{escape(' · '.join(words.carried(cut.tag, lie)))}</small>"
            yield (
                f"<tr><th>{words.count(cut.copies)} ×</th><th>{escape(words.size(cut.size))}</th>"
                f"<td>{escape(words.tag(cut.tag))}{carried}</td><td>{marks}</td></tr>"
            )

    def _marks(self, bar: int, places: range, cut: Cut) -> str:
        """Offer to mark one more of these pieces as spoiled, and to take the last mark back."""
        marked = {place: again for (of, place), again in self._work.spoiled.items() if of == bar and place in places}
        good, waiting = next((p for p in places if p not in marked), None), [p for p in marked if not marked[p]]
        what = f"{self._words.size(cut.size)} {self._words.tag(cut.tag)}".strip()
        parts = []
        if marked:
            parts.append(f"<mark>{len(marked)} {'spoiled' if waiting else 'spoiled, planned again'}</mark>")
        if waiting:
            parts.append(_button("Good after all", "unmark", bar, waiting[-1], style="once", about=what))
        if good is not None and self._may_mark:
            parts.append(_button("One is spoiled", "mark", bar, good, style="once", about=what))
        return "".join(parts)

    def _rest(self, bar: Bar) -> str:
        words, pattern = self._words, bar.pattern
        if not pattern.reusable:
            said = words.rest(pattern)
            return escape(said[0].upper() + said[1:]) + ": scrap" * (words.cuts and bool(pattern.rest))
        number = self._rest_numbers.get(bar.number)
        return f"<b>Keep the rest of {escape(words.size(pattern.rest))}</b>" + (
            f", and write <b class='write'>{number}</b> on it" if number else ""
        )

    def _all_done(self) -> str:
        if not self._plan.bars:
            return ""
        words, whole = self._words, self._first_uncut(self._plan.bars) is None
        said = f"Every {words.terms.bar} {'' if whole else 'of this material '}is {self._done}."
        if whole and self._plan.totals.unplaced:
            said += f" {words.left_out(self._plan)}"
        more = _button("Go on with the other materials", "material", None, style="main") * (not whole)
        return f'<section class="card"><h2>{said}</h2><div class="buttons">{more}</div></section>'

    def _last_cut(self) -> int | None:
        return next((number for number in reversed(self._work.cut) if number in self._chosen), None)

    def _last(self) -> str:
        """The bar that was ticked last stays within reach: its rest still has to be numbered."""
        last, cut = self._last_cut(), self._work.cut
        if last is None or last == self._shown or not self._may_tick:
            return '<div class="last"></div>'
        return self._ticked(sorted(bar for bar, time in cut.items() if time == cut[last]), spoilable=last)

    def _ticked(self, together: list[int], spoilable: int | None = None) -> str:
        name, number = self._words.bar_range(BarNumbers.of(together)), self._rest_numbers.get(together[0])
        rest = f" Its rest is offcut <b class='write'>{number}</b>." if number and len(together) == 1 else ""
        back = _button(f"Take back {name}", "untick", *together, style="once")
        spoil = self._spoil_button(spoilable, name) if spoilable else ""
        return f'<div class="buttons last"><span>Last {self._done}: {name}.{rest}</span>{back}{spoil}</div>'

    def _spoil_button(self, bar: int, about: str) -> str:
        return _button("A piece is spoiled", "show", bar, about=about) * self._may_mark

    def _materials(self) -> str:
        offered = {n: span for n, span in self._spans.items() if span or n == self._material}
        if len(offered) < 2:
            return ""
        choices: list[tuple[int | None, str, BarNumbers]] = [(None, "All materials", self._plan.bars)]
        choices += [(n, self._words.material(self._names[n]), span) for n, span in offered.items()]
        buttons = (
            _button(f"{name} · {self._cut_of(span)}/{len(span)}", "material", n, is_on=n == self._material)
            for n, name, span in choices
        )
        return f'<nav class="buttons" aria-label="Materials">{"".join(buttons)}</nav>'

    def _patterns(self) -> Iterator[str]:
        plan, words = self._plan, self._words
        patterns = [entry for entry in plan.numbered if bar_numbers(plan, entry[0]).first in self._chosen]
        if not patterns:
            return
        at_once = max(1, min(_PATTERNS_A_PAGE, _PLACES_A_PAGE // max(len(p.pieces) for *_, p in plan.numbered)))
        pages = [patterns[first : first + at_once] for first in range(0, len(patterns), at_once)]
        here = bar_at(plan, self._shown or self._chosen.first).pattern_number
        page = next((page for page in pages if any(number == here for number, _, _ in page)), pages[0])
        if len(pages) > 1:
            ways = (
                _button(f"{p[0][0]}–{p[-1][0]}", "show", bar_numbers(plan, p[0][0]).first, is_on=p is page)
                for p in pages
            )
            yield f'<nav class="buttons">{words.counted(len(patterns), "pattern")}, in parts: {"".join(ways)}</nav>'
        for material, group in groupby(page, key=lambda entry: entry[1].material):
            if name := words.material(material):
                yield f'<div class="material"><b>{escape(name)}</b></div>'
            if words.has_own_saw(material):
                yield f"<div><b>{escape(words.settings(material))}</b></div>"
            yield from (self._pattern(number, material, pattern) for number, _, pattern in group)

    def _pattern(self, number: int, material: str, pattern: CutPattern) -> str:
        words, bars = self._words, bar_numbers(self._plan, number)
        cut, saw = self._cut_of(bars), self._plan.order.settings.saw_for(material)
        uncut = self._first_uncut(bars)
        here = self._shown if self._shown and self._shown in bars else uncut or bars.last
        skipped = bars.count_below(here) // _TICKS_A_PATTERN * _TICKS_A_PATTERN
        shown = bars.part(skipped, skipped + _TICKS_A_PATTERN)
        ticks = [self._tick(bar) for bar in shown]
        if before := bars.part(0, skipped):
            ticks.insert(0, self._others_button(before, before.last))
        if after := bars.above(shown.last):
            ticks.append(self._others_button(after, after.first))
        if len(shown) - self._cut_of(shown) > 2 and self._may_tick:
            ticks.append(_button(f"Tick {words.bar_range(shown)}", "tick", *shown, style="many"))
        if cut < len(bars) and self._may_tick and here != self._shown:
            ticks.append(_button("Show it large", "show", uncut, about=f"pattern {number}"))
        if uncut:
            ticks.append(self._missing_button(pattern, uncut))
        if cut:
            ticks.append(self._spoil_button(self._cut_among(bars)[-1], f"pattern {number}"))
        return (
            f'<div class="pattern{" done" * (cut == len(bars))}" data-pattern="{number}"><div class="head">'
            f'<span class="number">{number}</span><b>{escape(words.stock(pattern))}</b>'
            f'<span class="rest">{escape(words.rest(pattern))}</span></div>{self._drawing(material, pattern)}'
            f'{pieces_html(pattern, saw, _colours(pattern), words)}<div class="buttons">{"".join(ticks)}</div></div>'
        )

    def _others_button(self, bars: BarNumbers, nearest: int) -> str:
        return _button(f"{self._words.bar_range(bars)} · {self._cut_of(bars)} {self._done}", "show", nearest)

    def _tick(self, bar: int) -> str:
        is_cut, name = bar in self._work.cut, f"{self._words.terms.bar.capitalize()} {bar}"
        may = self._may_tick or (is_cut and self._work.entry.state == "withdrawn")
        rest = self._rest_numbers.get(bar)
        is_marked = is_cut and any(of == bar for of, _ in self._work.spoiled)
        return (
            f'<label class="tick"><input type="checkbox" aria-label="{name}" '
            f'data-do="{_action("untick" if is_cut else "tick", bar)}"{" checked" * is_cut}{" disabled" * (not may)}>'
            f"{name}{f'<small>rest no. {rest}</small>' if rest else ''}{'<mark>spoiled</mark>' * is_marked}</label>"
        )

    def _drawing(self, material: str, pattern: CutPattern) -> str:
        longest = max(supply.size for supply, _ in self._parts[material].stock_used)
        return bar_html(pattern, self._plan.order.settings.saw_for(material), longest, _colours(pattern), self._words)

    def _cut_among(self, bars: BarNumbers) -> list[int]:
        cut = self._cut
        return [bar for run in bars.runs for bar in cut[bisect_left(cut, run.start) : bisect_left(cut, run.stop)]]

    def _cut_of(self, bars: BarNumbers) -> int:
        return len(self._cut_among(bars))

    def _first_uncut(self, bars: BarNumbers) -> int | None:
        return next((bar for bar in bars if bar not in self._work.cut), None)


def _colours(pattern: CutPattern) -> dict[Fraction, str]:
    return {size: colour(position) for position, size in enumerate(dict.fromkeys(p.size for p in pattern.pieces))}


def _action(*action: str | int | None) -> str:
    return escape(json.dumps(action))


def _button(text: str, *action: str | int | None, style: str = "", about: str = "", is_on: bool | None = None) -> str:
    label = f' aria-label="{escape(f"{text}: {about}")}"' * bool(about)
    pressed = "" if is_on is None else f' aria-pressed="{json.dumps(is_on)}"'
    return f'<button type="button" class="{style}" data-do="{_action(*action)}"{label}{pressed}>{escape(text)}</button>'
