import math
from contextlib import suppress

import pytest

from engine import solve
from engine.exact.effort import Effort, StoppedError
from engine.exact.node import Node
from engine.exact.programme.relaxation import Relaxer, start_from
from engine.exact.programme.safe_bound import INFEASIBLE
from engine.exact.tree.branching import Tree
from engine.search import Search
from tests.rules.loads import MIXES, random_loads


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_auto_proves_the_optimum_that_brute_force_finds(mix):
    for load in random_loads(mix, 40, seed=1):
        result, best = solve(load.instance(), time_limit=60), load.optimum()
        load.recount(result.by_line, result.unplaced_lines)
        assert result.proven
        assert bool(result.unplaced) == math.isinf(best)
        assert result.unplaced or result.cost == result.lower_bound == best


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_the_tree_alone_finds_the_optimum(mix):
    for load in random_loads(mix, 25, seed=2):
        instance = load.instance()
        search = Search(instance, 0, 60)
        search.lower_bound, relaxer = -1, Relaxer(instance, Effort(search))
        with suppress(StoppedError):
            tree = Tree(search, relaxer, relaxer.relax(Node.root(instance), start_from(None), 0, INFEASIBLE))
            while not tree.is_closed:
                tree.step()
        assert (math.inf if search.cost is None else search.cost) == load.optimum()
        if search.packing is not None:
            load.recount(search.packing.by_line(instance))
