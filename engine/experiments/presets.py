"""Designs to start from."""

from .design import Design, Factor

QUICK_SETS = ("gen-uniform-120", "gen-triplets-60")
PAPER_LIKE_SETS = (
    *(f"gen-uniform-{items}" for items in (120, 250, 500, 1000)),
    *(f"gen-triplets-{items}" for items in (60, 120, 249, 501)),
)


def quick_design() -> Design:
    """Return a small design for the network, which needs nothing downloaded on `QUICK_SETS`."""
    factors = (
        Factor("alpha", (1e-7, 1e-6, 2.1e-6, 5e-6)),
        Factor("iterations", (250, 1000, 2000)),
        Factor("reinforcement", (0, 3)),
    )
    return Design("augnn", factors, replicates=2)


def paper_design() -> Design:
    """Return Almeida and Steiner's 3,080 treatments, with one run each."""
    factors = (
        Factor("alpha", tuple(f"{10 + 49 * step}e-8" for step in range(11))),
        Factor("reinforcement", tuple(range(7))),
        Factor("backtrack", tuple(range(250, 2001, 250))),
        Factor("iterations", tuple(range(1500, 3501, 500))),
    )
    return Design("augnn", factors)
