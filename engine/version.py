"""The release number, and a digest of the solvers that tells cached results of other code apart."""

import hashlib
from functools import cache
from pathlib import Path

__version__ = "1.1.0"

_SOLVER_SOURCES = (
    *("bounds.py", "methods.py", "rng.py", "search.py", "solve.py"),
    *("heuristics/**/*.py", "exact/**/*.py", "rules/**/*.py"),
)


@cache
def solver_version() -> str:
    """Return a text that changes whenever the code that finds packings or bounds does."""
    return f"{__version__}+{source_digest(Path(__file__).parent)}"


def source_digest(engine: Path) -> str:
    """Return a digest of the solvers in the folder `engine`, the same whatever the system and its line ends."""
    digest = hashlib.sha256()
    for pattern in _SOLVER_SOURCES:
        for path in sorted(engine.glob(pattern), key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
