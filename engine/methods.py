"""The table of methods. The pages, the command line and the experiments learn everything from these rows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from types import MappingProxyType

from .errors import InputError
from .limits import MAX_LISTED_ITEMS
from .model import Instance
from .parameters import Parameter
from .result import Value


@dataclass(frozen=True)
class Method:
    """One way to pack. `entry` names a function that takes a `Search` and the parameters by name."""

    name: str
    title: str
    summary: str
    entry: str  # "module:function" inside the engine, imported on first use
    parameters: tuple[Parameter, ...] = ()
    seeded: bool = False  # the seed changes its packing
    searches: bool = False  # it improves its packing over iterations
    lists_items: bool = False  # it holds every item by itself, not sizes with counts
    takes_any_stock: bool = False  # it takes several, or counted, stock sizes
    keeps_rules: bool = False  # it keeps a machine's limits, and every rule that compiles to the table
    version: str = ""  # of an analyst's own method: a digest of its file

    @property
    def run(self) -> Callable[..., None]:
        """The method's function."""
        module, _, function = self.entry.partition(":")
        return getattr(import_module(f".{module}", __package__), function)

    def parameter(self, name: str) -> Parameter:
        """Return the parameter called `name`."""
        for parameter in self.parameters:
            if parameter.name == name:
                return parameter
        known = ", ".join(parameter.name for parameter in self.parameters) or "none"
        raise InputError(f"{self.name} has no parameter {name!r}; it has {known}.")

    def settings(self, given: Mapping[str, object]) -> dict[str, Value]:
        """Return a checked value for every parameter: the given one, else the default."""
        defaults = {parameter.name: parameter.default for parameter in self.parameters}
        return defaults | {name: self.parameter(name).parse(value) for name, value in given.items()}

    def check(self, instance: Instance) -> None:
        """Refuse an instance that this method cannot take."""
        if (rules := instance.binding_rules or instance.rules) and not self.keeps_rules:
            raise InputError(f"{self.name} cannot keep {rules[0].title}; use auto or ffd.")
        if not (instance.is_plain or self.takes_any_stock):
            raise InputError(f"{self.name} needs one stock size with no count; use auto or ffd for this stock.")
        if self.lists_items and instance.item_count > MAX_LISTED_ITEMS:
            raise InputError(f"{self.name} takes {MAX_LISTED_ITEMS:,} items at most; use auto, ffd or bfd for more.")


_AUGNN = (
    Parameter(
        "alpha",
        float,
        None,
        "Learning rate, in the file's own units. Left out, it is the paper's 2.1e-6, rescaled to the capacity.",
        levels=(1e-7, 2.1e-6, 5e-6),
        most=1000,
    ),
    Parameter("iterations", int, 3500, "The most packings to try.", levels=(500, 1500, 3500), least=1, most=10**9),
    Parameter("reinforcement", float, 0.0, "Repeats a change of weights that helped; 0 is off.", (0.0, 3.0), most=100),
    Parameter(
        "backtrack",
        int,
        0,
        "Iterations without a new best before the best weights are restored; 0 is off.",
        levels=(0, 250, 1000),
        most=10**9,
    ),
    Parameter(
        "strategy",
        str,
        "paper",
        "The paper's rule scales a weight's step by its bin's free space; Agarwal's does not.",
        levels=("paper", "agarwal"),
    ),
)
_VNS = (
    Parameter("patience", int, 1000, "Perturbation steps without a new best.", levels=(10, 100, 1000), most=10**9),
    Parameter("shakes", int, 20, "The most random moves before one descent.", levels=(0, 5, 20), most=10_000),
)

_ROWS = (
    Method(
        "auto",
        "Automatic",
        "Finds the best packing and proves it.",
        "exact.auto:auto",
        seeded=True,
        searches=True,
        takes_any_stock=True,
        keeps_rules=True,
    ),
    Method(
        "nf",
        "Next Fit",
        "Shuffles the items, and opens a new bin when one does not fit the last.",
        "heuristics.fit:next_fit",
        seeded=True,
        lists_items=True,
    ),
    Method(
        "ff",
        "First Fit",
        "Shuffles the items, and puts each in the first bin with room.",
        "heuristics.fit:first_fit",
        seeded=True,
        lists_items=True,
    ),
    Method(
        "bf",
        "Best Fit",
        "Shuffles the items, and puts each in the fullest bin with room.",
        "heuristics.fit:best_fit",
        seeded=True,
        lists_items=True,
    ),
    Method("nfd", "Next Fit Decreasing", "Next Fit, largest item first.", "heuristics.decreasing:next_fit_decreasing"),
    Method(
        "ffd",
        "First Fit Decreasing",
        "First Fit, largest item first: the usual rule of thumb.",
        "heuristics.decreasing:first_fit_decreasing",
        takes_any_stock=True,
        keeps_rules=True,
    ),
    Method("bfd", "Best Fit Decreasing", "Best Fit, largest item first.", "heuristics.decreasing:best_fit_decreasing"),
    Method("mbs", "Minimum Bin Slack", "Fills one bin at a time as fully as it can be.", "heuristics.mbs:mbs"),
    Method(
        "mbs-prime",
        "Minimum Bin Slack, largest first",
        "Minimum Bin Slack, with the largest remaining item in each bin.",
        "heuristics.mbs:mbs_prime",
    ),
    Method(
        "augnn",
        "Augmented neural network",
        "Repeats First Fit, in an order that learned weights keep changing.",
        "heuristics.augnn:augnn",
        _AUGNN,
        seeded=True,
        searches=True,
        lists_items=True,
    ),
    Method(
        "vns",
        "Variable neighbourhood search",
        "Rebuilds bins around badly placed items, then moves and swaps items.",
        "heuristics.vns:vns",
        _VNS,
        seeded=True,
        searches=True,
        lists_items=True,
    ),
)
BUILT_IN: Mapping[str, Method] = MappingProxyType({method.name: method for method in _ROWS})
_table = dict(BUILT_IN)
METHODS: Mapping[str, Method] = MappingProxyType(_table)  # with those that the command line has named


def add_method(method: Method) -> None:
    """Put an analyst's own method in the table, in the place of its earlier version."""
    _table[method.name] = method


def find_method(name: str) -> Method:
    """Return the method called `name`."""
    if name not in METHODS:
        raise InputError(f"There is no method {name!r}; choose from {', '.join(METHODS)}.")
    return METHODS[name]
