"""Few set-ups, short offcuts used up and long rests: `arrange` turns a packing into a plan that is fit to cut."""

from .aims import Aim, Arrangement, Choice, Measures, SetupProgress
from .solver import arrange, warm_up

__all__ = ["Aim", "Arrangement", "Choice", "Measures", "SetupProgress", "arrange", "warm_up"]
