"""Which setting to use, and how sure that is. It comes before all other findings."""

import math
from typing import NamedTuple

from ..design import METHOD, SET, Levels
from ..wording import amount_text, interval_text, listed, number_text, setting_text
from .analysis import Analysis, Best
from .factorial import SIGNIFICANCE


class Recommendation(NamedTuple):
    """What to do, in a line, and the figures behind it."""

    headline: str
    reason: str


def recommendation(analysis: Analysis) -> Recommendation | None:
    """Name the best setting, as a winner only if its lead is more than noise. None if there is nothing to choose."""
    best, second = analysis.ranking[0], analysis.runner_up
    if second is None or analysis.table.is_constant:
        return None
    name, rival = choice_text(best.setting), choice_text(second.setting)
    kind = "quickest" if analysis.response == "seconds" else "best"
    amount = amount_text(analysis.response, best.mean, SET in analysis.levels, analysis.experiment.in_money)
    found = f"It is the {kind} setting tried, with {amount}."
    lead, margin = second.losses[0] - best.losses[0], float(best.noise.of_difference(second.noise).margins())
    if math.isnan(margin):
        doubt = f"Nothing measures the noise, so its lead over {rival} ({number_text(second.mean)}) may be chance."
    elif not lead:
        doubt = f"It is tied with {listed(_tied(analysis))}."
    elif lead <= margin:
        doubt = f"Its lead over {rival} is {interval_text(lead, margin)}, which may be chance."
    else:
        return Recommendation(f"Use {name}.", f"{found} {_second_place(analysis, second)}")
    return Recommendation(f"No clear winner; the first choice is {name}.", f"{found} {doubt}")


def choice_text(setting: Levels) -> str:
    """Write `mbs`, `augnn with alpha = 1e-6` or `alpha = 1e-6`."""
    parameters = setting_text({name: level for name, level in setting.items() if name != METHOD})
    if METHOD not in setting:
        return parameters
    return f"{setting[METHOD]} with {parameters}" if parameters else str(setting[METHOD])


def _second_place(analysis: Analysis, second: Best) -> str:
    rival, mean = choice_text(second.setting), number_text(second.mean)
    if analysis.pairs and not (analysis.pairs[0].p < SIGNIFICANCE and analysis.pairs[0].favours_first):
        return f"Next comes {rival} ({mean}), which may do as well on other instances."
    return f"Next comes {rival} ({mean})."


def _tied(analysis: Analysis) -> list[str]:
    best, *others = analysis.ranking
    tied = [other.part.method.name for other in others if other.losses[0] == best.losses[0]]
    if best.ties:
        tied.append("1 other setting" if best.ties == 1 else f"{best.ties:,} other settings")
    return tied
