"""The rack: materials, the names that lists use for them, their sizes to buy and offcuts, and the saw."""

from .editing import Rack
from .merging import Edit

__all__ = ["Edit", "Rack"]
