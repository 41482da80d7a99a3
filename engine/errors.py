"""Faults that a user can act on. Each message is one plain sentence, shown as it is, with no traceback."""


class BinsightError(Exception):
    """Base of every fault whose message is meant for the user."""


class InputError(BinsightError, ValueError):
    """A file, setting or argument is wrong. The message names the place, the cause and the remedy."""


class StoreError(BinsightError):
    """The store cannot be read or written."""


class BusyError(BinsightError):
    """The queue of background jobs is full."""
