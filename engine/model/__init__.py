"""What is to be packed, and how it is packed. Both are frozen and check themselves."""

from ..arrays import Floats, Ints, frozen_ints
from .instance import Instance, Stock
from .lines import Bins
from .packing import Packing, Pattern

__all__ = ["Bins", "Floats", "Instance", "Ints", "Packing", "Pattern", "Stock", "frozen_ints"]
