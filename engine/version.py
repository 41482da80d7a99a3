"""The release number, and a digest of the solvers that tells cached results of other code apart."""

import hashlib
from functools import cache
from pathlib import Path

__version__ = "1.0.0"

_SOLVER_SOURCES = ("bounds.py", "methods.py", "rng.py", "search.py", "solve.py", "heuristics/*.py", "exact/*.py")


@cache
def solver_version() -> str:
    """Return a text that changes whenever the code that finds packings or bounds does."""
    digest = hashlib.sha256()
    for pattern in _SOLVER_SOURCES:
        for path in sorted(Path(__file__).parent.glob(pattern)):
            digest.update(path.read_bytes())
    return f"{__version__}+{digest.hexdigest()[:12]}"
