"""Faults that a user can act on. Each message is one plain sentence, shown as it is, with no traceback."""

from .messages import Message, Text


class BinsightError(Exception):
    """Base of every fault whose message is meant for the user. `str` shows it in the current language."""

    @property
    def message(self) -> Text:
        """The sentence as it was raised, to be kept or put into another."""
        return self.args[0] if self.args and isinstance(self.args[0], Message) else str(self)


class InputError(BinsightError, ValueError):
    """A file, setting or argument is wrong. The message names the place, the cause and the remedy."""


class MethodError(BinsightError):
    """A method gave no packing. That is the result of one run, and the others go on."""


class StoreError(BinsightError):
    """The store cannot be read or written."""


class BusyError(BinsightError):
    """The queue of background jobs is full."""
