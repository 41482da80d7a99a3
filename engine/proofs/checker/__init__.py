"""A second program, which confirms a proof. It imports nothing of the solver, and computes in whole numbers only.

Read it in this order: `text` (the file), `root` (the instance), `tree` (the argument), `purchases` and `patterns` (its
two searches). Under rules, go on with `rules`, `loads`, `ruled_patterns` and `tables`.
"""

from .text import Proof, RefusedError, read_proof
from .tree import confirm

__all__ = ["Proof", "RefusedError", "confirm", "read_proof"]
