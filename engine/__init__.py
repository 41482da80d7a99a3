"""One-dimensional bin packing: build an `Instance`, call `solve`, read the `Result`."""

from .errors import InputError
from .methods import METHODS
from .model import Instance, Packing, Pattern, Stock
from .result import Certificate, Progress, Result
from .solve import solve
from .verify import verify
from .version import __version__

__all__ = [
    "METHODS",
    "Certificate",
    "InputError",
    "Instance",
    "Packing",
    "Pattern",
    "Progress",
    "Result",
    "Stock",
    "__version__",
    "solve",
    "verify",
]
