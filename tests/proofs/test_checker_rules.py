"""The checker's twins of the rules: their search against brute force, and proofs that misstate a rule."""

from itertools import combinations, product

import numpy as np
import pytest

from engine.proofs.checker import ruled_patterns
from engine.proofs.checker.loads import Limits, Load
from engine.proofs.checker.patterns import Candidate, Kind
from tests.proofs.support import confirmed, refusal, text

KINDS = 6


def ruled(*lines):
    return text(*lines).replace("proof 1", "proof 2")


def random_leaf(random):
    def some(numbers):
        return frozenset(random.integers(numbers, size=random.choice([0, 1, 1, 2])).tolist())

    scale = int(random.choice([1, 10**10]))
    rooms = [int(random.integers(10, 40)) * scale for _ in range(random.integers(1, 4))]
    limits = Limits(((*rooms, None),), tuple(random.integers(1, 4, random.integers(3)).tolist()))
    apart, rivals = (np.triu(random.random((KINDS, KINDS)) < 0.12, k) for k in (0, 1))
    candidates = []
    for label in range(KINDS):
        labels, amounts = some(KINDS), random.integers(0, 14 * scale, len(rooms) + 1).tolist()
        shunned = frozenset(np.flatnonzero((apart | apart.T)[list(labels)].any(axis=0)).tolist())
        load = Load(tuple(amounts), labels, shunned, tuple(some(4) for _ in limits.most_groups))
        kind = Kind(amounts[0], 1, frozenset(), frozenset(np.flatnonzero((rivals | rivals.T)[label]).tolist()), load)
        copies, value = random.integers([1, -4], [3, 20]).tolist()
        candidates.append(Candidate(label, kind, copies, value, {c: 3 + c for c in (0, 1) if random.random() < 0.4}))
    return candidates, limits


def is_allowed(items, limits):
    loads = [c.kind.load for c in items]
    return (
        all(sum(load.amounts[m] for load in loads) <= room for m, room in enumerate(limits.rooms[0][:-1]))
        and all(len({g for load in loads for g in load.groups[r]}) <= n for r, n in enumerate(limits.most_groups))
        and not any(a.labels & b.shunned for a, b in combinations(loads, 2))
        and not any(a.label in b.kind.rivals for a, b in combinations(items, 2))
    )


def best_by_brute_force(candidates, limits):
    best = 0
    for copies in product(*(range(c.copies + 1) for c in candidates)):
        items = [c for c, n in zip(candidates, copies, strict=True) for _ in range(n)]
        if is_allowed(items, limits):
            lost = sum((3 + cut) * (sum(cut in c.cuts for c in items) // 2) for cut in (0, 1))
            best = max(best, sum(c.value for c in items) - lost)
    return best


@pytest.mark.parametrize("is_cramped", [False, True])
def test_the_best_pattern_agrees_with_trying_them_all(is_cramped, monkeypatch):
    if is_cramped:
        monkeypatch.setattr(ruled_patterns, "_ATTEMPTS", ((2, 1), (4, 10**9)))
        monkeypatch.setattr(ruled_patterns, "_BATCH_CELLS", 20)
        monkeypatch.setattr(ruled_patterns, "_LEAST_SPARED", 1)
    random = np.random.default_rng(int(is_cramped))
    for _ in range(200):
        candidates, limits = random_leaf(random)
        best = best_by_brute_force(candidates, limits)
        assert not ruled_patterns.exceeds(candidates, limits, 0, best)
        assert not best or ruled_patterns.exceeds(candidates, limits, 0, best - 1)


TWO_ITEMS = ("stock 10 -1 1", "item 4 1", "item 3 1")
APART, TOGETHER = ("bin 0 1 0 1", "bin 0 1 1 1"), ("bin 0 1 0 1 1 1",)
ONE_EACH = ("values 0 1 1 1", "leaf 1")
RULES = {
    "a limit on a measure": ("amounts 10 6 5",),
    "a conflict": ("labels 0 7 1 8", "apart 8 7"),
    "a limit on groups": ("groups 1 0 4 1 5",),
}


@pytest.mark.parametrize("title", RULES)
def test_a_proof_holds_with_its_rule_and_not_without(title):
    assert confirmed(ruled(*TWO_ITEMS, *RULES[title], *APART, *ONE_EACH)) == 2
    assert "more than its ceiling" in refusal(ruled(*TWO_ITEMS, *APART, *ONE_EACH))
    assert f"bin 1 breaks {title}" in refusal(ruled(*TWO_ITEMS, *RULES[title], *TOGETHER, "values 0 1", "leaf 1"))
    assert "damaged" in refusal(text(*TWO_ITEMS, *RULES[title], *APART, *ONE_EACH))


@pytest.mark.parametrize(
    ("rule", "tree", "reason"),
    [
        (("amounts 11 6 5",), ONE_EACH, "more than its ceiling"),
        (("amounts -1 6 5",), ONE_EACH, "more than its ceiling"),
        (("labels 0 7 1 8", "apart 7 7 9"), ONE_EACH, "more than its ceiling"),
        (("groups 1 0 4",), ONE_EACH, "more than its ceiling"),
        (("groups 2 0 4 1 5",), ("spread",), "do not rule out"),
        (("labels 0 7 0 8", "apart 7 8"), ("spread",), "do not rule out"),
        (("labels 0 7", "apart 7 7"), ("spread",), "do not rule out"),
        (("amounts 10 6 4",), ("part 1 0", *ONE_EACH, *ONE_EACH), "may share a bin"),
        (("amounts 10 6 5",), ("part 0 0", *ONE_EACH, *ONE_EACH), "do not rule out"),
        (("amounts 10 6 5",), ("part 2 0", *ONE_EACH, *ONE_EACH), "do not rule out"),
        (("amounts 10 6 5",), ("buy 0 0", *ONE_EACH, "part 1 0", *ONE_EACH, *ONE_EACH), "split on the stock"),
        (("amounts 10 6",), ONE_EACH, "an amount for each item"),
        (("amounts 10 6 -5",), ONE_EACH, "below zero"),
        (("apart 7 8",), ONE_EACH, "one line of labels"),
        (("labels 2 7",), ONE_EACH, "no such item"),
        (("groups 1 0",), ONE_EACH, "no such item"),
        (("groups 0",), ONE_EACH, "not above zero"),
        (("amounts 10 6 4",), ("pool 0", *ONE_EACH), "rule holds"),
        (("amounts 10 6 4",), ("force 0 1 1", *ONE_EACH), "no such item"),
        (("limits 0 1", "amounts 10 6 4"), ("alone 0 1 1 1",), "may share"),
    ],
)
def test_a_false_step_is_refused(rule, tree, reason):
    assert reason in refusal(ruled(*TWO_ITEMS, *rule, *APART, *tree))


def test_a_bin_is_not_forced_under_a_rule():
    lines = ("stock 9 -1 1", "item 3 3", "amounts 2 1", "bin 0 1 0 2", "bin 0 1 0 1", "force 0 0 0", "leaf 0")
    assert "rule holds" in refusal(ruled(*lines))


@pytest.mark.parametrize("rule", [("amounts 6 5 1 1",), ("labels 0 7", "apart 7 7"), ("groups 1 0 4 1 5",)])
def test_two_items_do_not_become_a_kind_that_is_harder_to_place(rule):
    items = ("stock 10 -1 1", "item 6 1", "item 3 1", "item 3 1", *rule, *APART, "bin 0 1 2 1")
    assert "easier to place" in refusal(ruled(*items, "pair 1 2 0", "leaf 0", "leaf 0"))


@pytest.mark.parametrize("rule", [("groups 1 0 4 1 5",), ("labels 0 4 1 5", "apart 4 5")])
def test_each_group_or_label_is_rounded_up_to_whole_bins(rule):
    bins = ("bin 0 1 0 3", "bin 0 1 0 1", "bin 0 1 1 3", "bin 0 1 1 1")
    assert confirmed(ruled("stock 10 -1 1", "item 3 4", "item 3 4", *rule, *bins, "spread")) == 4


def test_a_kind_that_stands_twice_in_a_bin_counts_twice():
    lines = ("stock 10 -1 1", "item 0 2", "labels 0 7", "apart 7 7", "bin 0 1 0 1 0 1", "values 0 1", "leaf 2")
    assert "breaks a conflict" in refusal(ruled(*lines))
