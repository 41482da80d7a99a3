"""Under every mix of rules a proved result gets a proof, which the checker refuses once a rule is left out."""

import re
from collections import Counter

import numpy as np
import pytest

from engine import Conflicts, Groups, Instance, Measure, Stock, solve
from engine.proofs.writing import result_proof
from tests.proofs.support import confirmed, proof_of, refusal
from tests.rules.loads import MIXES, random_loads


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_the_confirmed_cost_is_that_of_brute_force(mix):
    for load in random_loads(mix, 15, seed=7, most_items=8):
        if (optimum := load.optimum()) < float("inf"):
            assert confirmed(proof_of(load.instance())) == optimum


def groetzsch(random):
    """The conflicts of Grötzsch's graph need four bins, where parts of bins would do with 2.9."""
    ring = [(corner, (corner + 1) % 5) for corner in range(5)]
    apart = [*ring, *((a + 5, b) for a, b in ring), *((a, b + 5) for a, b in ring), *((10, a + 5) for a in range(5))]
    sizes, volumes = random.integers(5, 25, (2, 11))
    rules = [
        Measure(volumes, [100]),
        Conflicts([[item] for item in range(11)], apart),
        Groups([[item % 5] for item in range(11)], 4),
    ]
    return Instance.from_lines(sizes, [1] * 11, [Stock(100)], rules)


@pytest.mark.parametrize("cuts", [True, False])
def test_trees_that_branch_and_cut(cuts, monkeypatch):
    if not cuts:
        monkeypatch.setattr("engine.exact.tree.branching.violated_cuts", lambda *_: [])
    words = Counter()
    for seed in range(3):
        result = solve(groetzsch(np.random.default_rng(seed)), time_limit=120)
        written = result_proof(result).decode()
        assert confirmed(written) == result.cost == 4
        words.update(line.split()[0] for line in written.splitlines())
    assert words["cut" if cuts else "pair"]


def five_items(*rules):
    return Instance.from_lines([14, 13, 12, 11, 10], [1] * 5, [Stock(100)], rules)


def test_a_proof_with_any_one_conflict_left_out_is_refused():
    ring = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)]
    written = proof_of(five_items(Conflicts([[0], [1], [2], [3], [4]], ring)))
    assert confirmed(written) == 3
    for gone in ring:
        rest = "".join(f"apart {one} {other}\n" for one, other in ring if (one, other) != gone)
        assert "more than its ceiling" in refusal(re.sub(r"(apart .*\n)+", rest, written))


def test_a_proof_with_a_measure_left_out_is_refused():
    written = proof_of(five_items(Measure([1, 2, 3, 4, 5], [12]), Measure([6, 6, 6, 1, 1], [10])))
    assert confirmed(written) == 3
    assert "more than its ceiling" in refusal(written.replace("amounts 10 6 6 6 1 1\n", ""))


def test_a_bound_that_rounds_up_for_each_group_needs_no_tree():
    groups = Groups([[group] for group in range(40)], 1)
    written = proof_of(Instance.from_lines([*range(30, 70)], [2] * 40, [Stock(200)], [groups]))
    assert written.endswith("\nspread\nend\n") and confirmed(written) == 40


@pytest.mark.parametrize("small_trucks", [None, pytest.param(2, marks=pytest.mark.long)])
def test_parts_that_never_meet_are_argued_one_by_one(small_trucks):
    customers = 25 if small_trucks is None else 3
    sizes = np.random.default_rng(5).integers(15, 60, 6 * customers)
    stock = [Stock(100, None, 95), Stock(70, None, 72), Stock(45, small_trucks, 30)]
    groups = Groups([[item // 6] for item in range(len(sizes))], 1)
    result = solve(Instance.from_lines(sizes, [1] * len(sizes), stock, [groups]), time_limit=120)
    written = result_proof(result).decode()
    assert confirmed(written) == result.cost
    assert written.count("\npart ") == (customers - 1 if small_trucks is None else 0)


def test_a_plain_instance_keeps_format_1():
    assert proof_of(five_items()).startswith("binsight proof 1\n")
    assert proof_of(five_items(Conflicts([[]] * 5, []))).startswith("binsight proof 2\n")
