"""A plan as a program sees it. This is all that is public of it, so the plan's own types stay free to change."""

import json
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import zip_longest
from typing import Any

from ..commands.plan_output import json_lines, readable_lines
from ..errors import InputError
from ..exports.label_sheets import USUAL_SHEET
from ..exports.labels import labels_pdf
from ..exports.pdf import plan_pdf
from ..exports.rule_words import assumes
from ..exports.saw_file import saw_csv
from ..exports.sheets import plan_csv, plan_xlsx
from ..exports.wording import Wording, default_name
from ..orders.bars import each_bar
from ..orders.order import ZERO
from ..orders.plan import Plan


class Planned:
    """What `plan` returns. `str` gives the plan as `solve` prints it."""

    def __init__(self, plan: Plan, notes: tuple[str, ...]) -> None:
        self._plan, self._name = plan, default_name(plan.order)
        self.answer = Wording(plan.order).answer(plan)
        self.doubts = plan.doubts
        self.assumes = tuple(map(str, assumes(plan.order)))
        self.notes = (*notes, *plan.notes)
        self.unit = plan.order.notation.unit
        self.bins, self.setups, self.unplaced = plan.totals.bars, plan.totals.setups, plan.totals.unplaced
        self.proven = plan.proven

    def __str__(self) -> str:
        return "\n".join(readable_lines(self._plan))

    def __repr__(self) -> str:
        return f"<Planned: {self.answer}>"

    @property
    def cost(self) -> Fraction | None:
        """The sum of the materials' costs; None where they do not count the same thing, as when a price is missing."""
        costly = [part for part in self._plan.materials if part.cost]
        if self._plan.order.unpriced or len({part.cost_kind for part in costly}) > 1:
            return None
        return sum((part.cost for part in costly), Fraction(0))

    @cached_property
    def materials(self) -> list[dict[str, Any]]:
        """Each material's line of `solve --json`, with its decimals as fractions."""
        return [json.loads(line, parse_float=Fraction) for line in json_lines(self._plan)]

    def pieces(self) -> Iterator[dict[str, Any]]:
        """Yield each piece in cutting order, as in the saw file but with its carried columns under `carried`."""
        listed, angles = self._plan.order.item_list, self._plan.order.settings.angles
        for bar in each_bar(self._plan):
            for (size, _, tag), lie in zip_longest(bar.pieces(), bar.lies):
                ends = {"angles": angles.written(lie.tilts if lie else (ZERO, ZERO))} if angles else {}
                yield {
                    "material": bar.material,
                    "bar": bar.number,
                    "stock": bar.pattern.stock.size,
                    "size": size,
                    "label": tag.label,
                    "order": tag.order or listed.name,
                    "carried": dict(zip(listed.carried, tag.carried, strict=False)),
                    **(ends and {**ends, "turn": lie.turn if lie else "none"}),
                }

    def pdf(self, paper: str = "A4") -> bytes:
        """Return the plan on A4 or Letter paper."""
        if paper.capitalize() not in USUAL_SHEET:
            raise InputError(f"The paper is A4 or Letter, not “{paper[:40]}”.")
        return plan_pdf(self._plan, self._name, paper_size=paper.capitalize())

    def labels(self, sheet: str = USUAL_SHEET["A4"]) -> bytes:
        """Return the labels as a PDF."""
        return labels_pdf(self._plan, self._name, sheet.lower())

    def xlsx(self) -> bytes:
        """Return the plan as a workbook."""
        return plan_xlsx(self._plan, self._name)

    def csv(self) -> bytes:
        """Return the plan with a row for each label in each pattern."""
        return plan_csv(self._plan)

    def saw_csv(self) -> bytes:
        """Return the saw file."""
        return saw_csv(self._plan)
