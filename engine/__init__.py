"""One-dimensional bin packing: build an `Instance`, call `solve`, read the `Result`. Or `plan` an item list."""

from typing import TYPE_CHECKING, Any

from .errors import InputError
from .methods import METHODS
from .model import Bins, Instance, Packing, Pattern, Stock
from .result import Certificate, Progress, Result
from .rules.conflicts import Conflicts
from .rules.groups import Groups
from .rules.measures import Measure
from .solve import solve
from .verify import verify
from .version import __version__

if TYPE_CHECKING:
    from .library.planning import plan

__all__ = [
    "METHODS",
    "Bins",
    "Certificate",
    "Conflicts",
    "Groups",
    "InputError",
    "Instance",
    "Measure",
    "Packing",
    "Pattern",
    "Progress",
    "Result",
    "Stock",
    "__version__",
    "plan",
    "solve",
    "verify",
]


def __getattr__(name: str) -> Any:
    """Load the readers and the exports only for those who plan."""
    if name == "plan":
        from .library.planning import plan

        return plan
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
