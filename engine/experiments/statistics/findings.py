"""An experiment's findings in plain sentences. Everything here is computed from the data."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..design import METHOD, SET
from ..wording import interval_text, listed, number_text, p_text, share_text, source_text
from .analysis import Analysis, Best, loss
from .anova import Source
from .factorial import SIGNIFICANCE, Factorial
from .paired import Pair

LEAST_SHARE = 0.01  # a large design finds effects far smaller than this significant, and nobody would act on them
_MOST_INTERACTIONS = 3  # to name in the paragraph
_MOST_SETS = 8  # to name with their best methods
_SUBJECTS = {"gap": "the gap", "optima": "the number of optima", "seconds": "the CPU time"}


def matters(source: Source) -> bool:
    """Whether an effect is both real and large enough to act on."""
    return _is_real(source) and source.weight >= LEAST_SHARE


def _is_real(source: Source) -> bool:
    """Whether an effect is exact, or more than noise accounts for. One that cannot be tested is not."""
    return source.ss > 0 if source.is_exact else source.p is not None and source.p < SIGNIFICANCE


def paragraph(analysis: Analysis) -> str:
    """Say how the methods rank, which factors matter, and which do not."""
    subject = _SUBJECTS[analysis.response]
    if analysis.table.is_constant:
        value = number_text(float(analysis.parts[0].values.flat[0]))
        return f"No factor changed {subject}: it was {value} in every run, so F, p and the shares are not defined."
    if not analysis.compares_methods:
        return " ".join([*_factors(analysis.parts[0], subject, f"For {subject}"), *_bounds(analysis)])
    tuned = [part for part in analysis.parts if part.parameters]
    within = [text for part in tuned for text in _factors(part, subject, f"Within {part.method.name}", is_nested=True)]
    return " ".join([*_methods(analysis, subject), *_by_set(analysis), *within, *_bounds(analysis)])


def _methods(analysis: Analysis, subject: str) -> Iterator[str]:
    def figure(best: Best) -> str:
        if math.isnan(best.margin) or best.margin:
            return f"{best.part.method.name} {interval_text(best.mean, best.margin)}"
        how = "the same in every replicate" if best.part.method.seeded else "exact"
        return f"{best.part.method.name} {number_text(best.mean)}" + f" ({how})" * (not source.is_exact)

    (source,) = (source for source in analysis.table.effects if source.name == METHOD)
    is_tuned = any(part.parameters for part in analysis.parts)
    intervals = any(best.margin > 0 for best in analysis.ranking)
    terms = [" on the average set" * (SET in analysis.levels), " in seconds" * (analysis.response == "seconds")]
    terms += [", each method at its best setting" * is_tuned, ", with 95 % intervals" * intervals]
    yield f"{subject[0].upper()}{subject[1:]}{''.join(terms)}: {', '.join(map(figure, analysis.ranking))}."
    if source.is_exact and any(part.method.seeded for part in analysis.parts):
        yield "No result changed with the seed, so these figures have no noise to test them against."
    elif source.is_exact:
        yield "No method here draws random numbers, so these figures are exact for these instances."
    elif source.p is None:
        unknown = listed([best.part.method.name for best in analysis.ranking if math.isnan(best.margin)])
        yield f"Whether they differ by more than noise cannot be tested: nothing measures the noise of {unknown}."
        yield from _advice(analysis.parts)
    else:
        verdict = "differ by more than the noise between runs" if _is_real(source) else "cannot be told from each other"
        yield f"{'Over all their settings, the' if is_tuned else 'The'} methods {verdict} ({p_text(source.p)})."


def _by_set(analysis: Analysis) -> Iterator[str]:
    """Name the best methods on each set, where they lead the overall best by more than noise."""
    if not any(_is_real(source) for source in analysis.table.effects if set(source.name.split(":")) == {METHOD, SET}):
        return
    leader, *others = analysis.ranking
    means, noise = leader.by_set()
    leads = []
    for other_means, other_noise in map(Best.by_set, others):
        lead = np.round(loss(analysis.response, means - other_means), 9)
        leads.append(np.where(lead > noise.of_difference(other_noise).margins(), lead, 0))
    clear_leads, name, sets = np.array(leads), leader.part.method.name, analysis.levels[SET]
    beaten = np.flatnonzero(clear_leads.any(axis=0))
    if not len(beaten):
        yield f"The size of the differences depends on the set, but no method is clearly ahead of {name} on any."
        return
    ahead = [f"{others[clear_leads[:, at].argmax()].part.method.name} on {sets[at]}" for at in beaten[:_MOST_SETS]]
    if len(beaten) > _MOST_SETS:
        ahead.append(f"others on {len(beaten) - _MOST_SETS} more")
    yield f"The order depends on the set: ahead of {name} {'are' if ahead[1:] else 'is'} {listed(ahead)}."


def _factors(part: Factorial, subject: str, opening: str, is_nested: bool = False) -> Iterator[str]:
    """Say what one method's own factors do. The sets' main effect is told apart, as it would dwarf the rest."""
    effects = sorted(part.table.effects, key=lambda source: -source.ss)
    of = "its variation" if is_nested else "the variation"
    if part.parameters and SET in part.levels:
        sets = next(source for source in effects if source.name == SET)
        effects, of = [source for source in effects if source is not sets], f"{of} within the sets"
        if not is_nested and matters(sets):
            yield f"The sets differ, which is {share_text(sets.share)} of the variation in {subject}."
    if not part.is_exact and effects[0].p is None:
        names = part.parameters or (SET,)
        least, most = (number_text(float(end(part.means(*names)))) for end in (np.min, np.max))
        found = f"The results run from {least} to {most}, but nothing measures their noise."
        yield f"{opening}, the effect of {listed(names)} cannot be tested. {found}"
        yield from () if is_nested else _advice([part])
        return
    mains = [source for source in effects if matters(source) and ":" not in source.name]
    if mains:
        rest = f", then {listed([_with_share(source) for source in mains[1:]])}" if mains[1:] else ""
        least, most = (number_text(float(end(part.means(mains[0].name)))) for end in (np.min, np.max))
        first = f"{mains[0].name} ({share_text(mains[0].weight)} of {of}; its means run from {least} to {most})"
        yield f"{opening}, the factor that matters{' most' if rest else ''} is {first}{rest}."
    else:
        yield f"{opening}, no factor by itself has a clear effect."
    yield from _interactions(effects)
    yield from _what_does_not(effects)


def _interactions(effects: Sequence[Source]) -> Iterator[str]:
    """Name the largest interactions, and one for each factor that would otherwise go unmentioned."""
    named = {source.name for source in effects if matters(source) and ":" not in source.name}
    for rank, source in enumerate(source for source in effects if matters(source) and ":" in source.name):
        name, *others = factors = sorted(source.name.split(":"), key=lambda factor: factor == SET)
        if rank < _MOST_INTERACTIONS or not named >= set(factors):
            named.update(factors)
            yield f"The effect of {name} depends on {listed(others)} ({share_text(source.weight)})."


def _what_does_not(effects: Sequence[Source]) -> Iterator[str]:
    mattering = {name for source in effects if matters(source) for name in source.name.split(":")}
    slight, unclear, idle = [], [], []
    for source in effects:
        if ":" in source.name or source.name in mattering:
            continue
        joint = next((each for each in effects if source.name in each.name.split(":") and _is_real(each)), None)
        if _is_real(source):
            slight.append(_with_share(source))
        elif joint:
            others = listed([name for name in joint.name.split(":") if name != source.name])
            yield f"The effect of {source.name} depends on {others}, but is slight ({share_text(joint.weight)})."
        elif source.weight >= LEAST_SHARE:
            unclear.append(_with_share(source))
        else:
            idle.append(source.name)
    if slight:
        yield f"The effect of {listed(slight)} is measurable but slight."
    if unclear:
        yield f"The effect of {listed(unclear)} cannot be told from the error; more replicates may settle it."
    if idle:
        yield f"Changing {listed(idle, 'or')} makes no {'' if effects[0].is_exact else 'detectable '}difference."


def _advice(parts: Sequence[Factorial]) -> Iterator[str]:
    if any(part.replicates == 1 for part in parts):
        yield "Two or more replicates would allow a test."


def _bounds(analysis: Analysis) -> Iterator[str]:
    if analysis.experiment.rests_on_bounds and analysis.response != "seconds":
        limits = "upper" if analysis.response == "gap" else "lower"
        yield f"Some instances are measured from a bound, so these figures are {limits} limits."


def paired_note(analysis: Analysis) -> str:
    """Say how the best method does against the others instance by instance, and what that is evidence for."""
    if not analysis.compares_methods or analysis.response == "seconds" or analysis.table.is_constant:
        return ""
    if not analysis.pairs:
        return "These runs were stored without each instance's gap; run them again to compare instance by instance."
    runner_up, *others = analysis.pairs
    sentences = [f"Instance by instance, {_pair_text(runner_up)}."]
    if clear := [pair.second for pair in others if pair.p < SIGNIFICANCE and pair.favours_first]:
        sentences.append(f"{runner_up.first} is clearly better than {listed(clear)}.")
    if unclear := [pair.second for pair in others if pair.second not in clear]:
        sentences.append(f"{runner_up.first} is not shown to be better than {listed(unclear, 'or')}.")
    count = runner_up.wins + runner_up.ties + runner_up.losses
    sample = f"the {count:,} instances" if count > 1 else "the one instance"
    sentences.append(
        f"The test is Wilcoxon's signed-rank{', corrected for all the pairs by Holm' if others else ''}. It takes "
        f"{sample} as a sample, so it speaks of further instances of these kinds in this mix, and of no other kind."
    )
    return " ".join(sentences)


def _pair_text(pair: Pair) -> str:
    if not pair.wins and not pair.losses:
        return f"{pair.first} and {pair.second} do equally well on every one"
    counts = f"{pair.first} beats {pair.second} on {pair.wins:,}, ties on {pair.ties:,} and loses on {pair.losses:,}"
    winner = pair.first if pair.favours_first else pair.second
    verdict = f"a clear lead for {winner}" if pair.p < SIGNIFICANCE else "no clear lead for either"
    return f"{counts}: {verdict} ({p_text(pair.p)})"


def error_note(analysis: Analysis) -> str:
    """Say what serves as the error, and why F and p are not defined if they are not."""
    if not analysis.compares_methods:
        return _own_error(analysis.parts[0])
    if all(part.is_exact for part in analysis.parts):
        return "No method's results vary from run to run, so there is no error, and F and p are not defined."
    kinds: dict[str, list[str]] = {}
    for part in analysis.parts:
        kinds.setdefault(_error_kind(part), []).append(part.method.name)
    parts = [f"for {listed(names)}, {kind}" for kind, names in kinds.items()]
    tests = [
        f"({source.test_df[0]:.1f}, {source.test_df[1]:,.1f}) for {source_text(source.name)}"
        for source in analysis.table.effects
        if source.test_df
    ]
    allowing = f" With these unequal variances, F's degrees of freedom are {listed(tests)}." if tests else ""
    return f"Each method has its own error: {'; '.join(parts)}.{allowing}"


def _error_kind(part: Factorial) -> str:
    if part.is_exact:
        return "none, as the results do not vary"
    if not part.table.error.ss:
        return "it is not measured"
    return f"the interaction {source_text(part.table.pooled)}" if part.table.pooled else "the variation of replicates"


def _own_error(part: Factorial) -> str:
    table = part.table
    if part.is_exact:
        return "The results do not vary from run to run, so there is no error, and F and p are not defined."
    if table.pooled:
        note = f"There are no replicates, so the highest interaction, {source_text(table.pooled)}, serves as the error."
    elif part.replicates == 1:
        return "One factor without replicates leaves no degrees of freedom for the error: F and p are not defined."
    else:
        note = "The error is the variation between replicates."
    return note if table.error.ss else f"{note} It is zero here, so F and p are not defined."


def _with_share(source: Source) -> str:
    return f"{source.name} ({share_text(source.weight)})"
