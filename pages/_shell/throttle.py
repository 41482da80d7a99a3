"""Slows the guessing of the passphrase."""

import time
from collections import deque
from collections.abc import Callable

FREE_TRIES = 3  # slips of the finger; each wrong try after these doubles the wait
LONGEST_WAIT = 60.0  # seconds
WRONG_TRIES_A_MINUTE = 30  # from all addresses together, as a guesser may have many
_MEMORY = 3600.0  # seconds for which an address's wrong tries count; with the above, this bounds the table


class Throttle:
    """Counts wrong tries. People who are signed in already never meet it."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._by_address: dict[str, tuple[int, float]] = {}  # wrong tries in a row, and the time of the last
        self._latest: deque[float] = deque(maxlen=WRONG_TRIES_A_MINUTE)

    def wait(self, address: str) -> float:
        """Return the seconds until a try from this address will be looked at."""
        now = self._clock()
        tries, last = self._by_address.get(address, (0, now))
        own = last + min(2.0 ** min(tries - FREE_TRIES, 16), LONGEST_WAIT) if tries > FREE_TRIES else now
        common = self._latest[0] + 60 if len(self._latest) == WRONG_TRIES_A_MINUTE else now
        return max(own, common, now) - now

    def count_wrong(self, address: str) -> None:
        """Note a wrong try."""
        now = self._clock()
        self._by_address = {key: entry for key, entry in self._by_address.items() if now - entry[1] < _MEMORY}
        self._by_address[address] = (self._by_address.get(address, (0, now))[0] + 1, now)
        self._latest.append(now)

    def clear(self, address: str) -> None:
        """Note a right try."""
        self._by_address.pop(address, None)
