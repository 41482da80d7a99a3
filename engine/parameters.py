"""A method's parameter: its range, its default, and how a typed value is read."""

from dataclasses import dataclass

from .errors import InputError
from .result import Value


@dataclass(frozen=True)
class Parameter:
    """One setting of a method. `levels` are the choices of a text parameter, and good levels to try for a number."""

    name: str
    kind: type[int] | type[float] | type[str]
    default: Value  # None: the method works it out from the instance
    help: str
    levels: tuple[Value, ...]
    least: float = 0
    most: float = 0

    @property
    def is_choice(self) -> bool:
        """Whether its value is picked from `levels`, and not typed."""
        return self.kind is str and bool(self.levels)

    def parse(self, value: object) -> Value:
        """Return `value`, which may be text, as this parameter's type; refuse it if it is out of range."""
        if value is None and self.default is None:
            return None
        text = str(value).strip()
        if self.kind is str:
            if text.lower() not in self.levels:
                raise InputError(f"{self.name} must be {' or '.join(map(str, self.levels))}, not {text!r}.")
            return text.lower()
        try:
            number = float(text)
        except ValueError:
            number = float("nan")
        if not self.least <= number <= self.most or (self.kind is int and not number.is_integer()):
            what = "a whole number" if self.kind is int else "a number"
            raise InputError(f"{self.name} must be {what} from {self.least:,} to {self.most:,}, not {text!r}.")
        return int(number) if self.kind is int else number
