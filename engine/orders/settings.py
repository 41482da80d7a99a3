"""The table of the settings that are typed as one value.

An entry here is a flag of `solve`, an argument of `plan()` and a field on the home page, and is read into the field
of `Settings` that has its name. One that `Saw` has too is kept in the rack, and stored with each material's saw.
"""

from typing import Literal, NamedTuple

# A loss is a small length, such as a cut; a rest is one that a piece might come from; an amount is like a price.
Takes = Literal["loss", "rest", "count", "amount"]


class Setting(NamedTuple):
    """What a setting takes, and what it is called wherever it is shown."""

    takes: Takes
    section: Literal["saw", "limits", "set-ups"]  # of the home page
    title: str
    empty: str  # what no value means
    hint: str
    metavar: str
    flag_help: str
    load_title: str = ""  # for a list of weights or volumes; none where only lengths have the setting
    load_hint: str = ""
    usual: tuple[str, str] = ("", "")  # of a loss: the least and the most that is not asked about, in millimetres

    @property
    def is_length(self) -> bool:
        """Whether it is given in a unit of length."""
        return self.takes in ("loss", "rest")


SETTINGS = {
    "kerf": Setting(
        "loss",
        "saw",
        title="Saw width",
        empty="0",
        hint="The kerf: what each cut takes away. The last piece of a bar needs no cut.",
        metavar="K",
        flag_help="the saw's width, lost between two pieces (default: 0)",
        usual=("0.1", "25"),
    ),
    "trim": Setting(
        "loss",
        "saw",
        title="End trim",
        empty="0",
        hint="Taken off each end of every bar; with a back trim, off the front alone.",
        metavar="T",
        flag_help="lost at each end of a bar, or with --back-trim at the front (default: 0)",
        usual=("1", "200"),
    ),
    "back_trim": Setting(
        "loss",
        "saw",
        title="Back trim",
        empty="as end trim",
        hint="The end that the saw's clamp holds, and that no piece can come from.",
        metavar="T",
        flag_help="lost at the back end of a bar, in the clamp (default: as --trim)",
        usual=("1", "600"),
    ),
    "keep": Setting(
        "rest",
        "saw",
        title="Keep rests from",
        empty="none",
        hint="A rest of this length or more is a reusable offcut, not scrap.",
        metavar="SIZE",
        flag_help="rests of this size or more are reusable offcuts, not scrap",
    ),
    "most_pieces": Setting(
        "count",
        "limits",
        title="Most pieces in a bar",
        empty="any",
        hint="Such as the knives on a slitter.",
        metavar="N",
        flag_help="in one bar or bin",
        load_title="Most items in a bin",
        load_hint="Such as the parcels that a crate takes.",
    ),
    "most_sizes": Setting(
        "count",
        "limits",
        title="Most sizes in a bar",
        empty="any",
        hint="Such as the saw's stops, or the stacks that there is room for beside it.",
        metavar="N",
        flag_help="distinct sizes in one bar or bin",
        load_title="Most sizes in a bin",
        load_hint="Such as the compartments of a crate.",
    ),
    "setup_cost": Setting(
        "amount",
        "set-ups",
        title="Cost of a set-up",
        empty="none",
        hint="The plan then takes more stock wherever the set-ups that this saves are worth more.",
        metavar="X",
        flag_help="minimise cost + X * setups; without prices X counts as the cost does",
        load_title="Cost of a set-up",
        load_hint="The plan then takes more bins wherever loading them alike is worth more.",
    ),
}
