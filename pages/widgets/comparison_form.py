"""The form in which a comparison is chosen."""

from collections.abc import Mapping
from typing import NamedTuple

import streamlit as st

from engine import METHODS
from engine.benchmarks.catalogue import Entry
from engine.benchmarks.comparison import Comparison, parse_seeds
from engine.benchmarks.generators import FAMILIES, is_generated
from engine.errors import InputError
from engine.limits import MAX_TIME_LIMIT
from engine.parameters import Parameter
from engine.result import Value

from .comparison_address import open_comparison
from .display import literal


class Choices(NamedTuple):
    """What the form holds, not yet checked."""

    sets: tuple[str, ...]
    methods: tuple[str, ...]
    parameters: Mapping[str, Mapping[str, Value]]
    seeds: str
    time_limit: float

    def comparison(self) -> Comparison:
        """Return the comparison that they state, or raise `InputError`."""
        return Comparison(self.sets, self.methods, self.parameters, parse_seeds(self.seeds), self.time_limit)


@st.fragment
def comparison_form(shown: Comparison, entries: list[Entry]) -> Choices:
    """Show the choices, filled in from `shown`, and return them. Nothing runs until Compare is pressed."""
    key = repr(shown)  # so that the widgets start afresh when the address changes
    sources = {entry.name: entry for entry in entries}
    drawn = [name.partition("@") if is_generated(name) else (name, "", "") for name in shown.sets]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sets = st.multiselect(
            "Sets",
            sources,
            list(dict.fromkeys(name for name, _, _ in drawn if name in sources)),
            help="Sets that start with gen- are generated from published parameters, and are not the public ones.",
            key=f"sets {key}",
            wrap=True,
        )
        about = "  \n".join(
            f"**{method.name}**: {literal(method.title)}. {literal(method.summary)}" for method in METHODS.values()
        )
        methods = st.multiselect("Methods", METHODS, shown.methods, help=about, key=f"methods {key}", wrap=True)
        with st.popover("Settings", icon=":material/tune:"):
            left, middle, right = st.columns(3)
            limit = left.number_input(
                "Seconds a run", 0.0, MAX_TIME_LIMIT, shown.time_limit, 1.0, "%g", key=f"limit {key}", help="At most."
            )
            seeds = middle.text_input(
                "Seeds",
                ", ".join(map(str, shown.seeds)),
                help="Such as 0, or 1-5. Random methods run once for each, and the figures are their means.",
                key=f"seeds {key}",
            )
            draw = right.number_input(
                "Generator seed",
                0,
                10**9,
                min(max(int(seed or 0) for _, _, seed in drawn), 10**9),
                help="Another seed draws other instances for the generated sets.",
                key=f"draw {key}",
            )
            parameters = {method: _parameters(method, shown, key) for method in methods}
        pressed = st.button("Compare", type="primary")
    names = tuple(f"{name}@{draw}" if draw and name in FAMILIES else name for name in sets)
    choices = Choices(names, tuple(methods), parameters, seeds, limit)
    if pressed:
        try:
            open_comparison(choices.comparison())
        except InputError as error:
            st.error(literal(str(error)), icon=":material/error:")
    return choices


def _parameters(name: str, shown: Comparison, key: str) -> dict[str, Value]:
    method = METHODS[name]
    if not method.parameters:
        return {}
    st.markdown(f"**{name}**")
    values = method.settings(shown.parameters.get(name, {}))
    with st.container(horizontal=True):
        return {one.name: _parameter(one, values[one.name], f"{name}.{one.name} {key}") for one in method.parameters}


def _parameter(parameter: Parameter, value: Value, key: str) -> Value:
    options: dict = {"help": parameter.help, "key": key, "width": 120}
    if parameter.is_choice:
        return st.selectbox(parameter.name, parameter.levels, parameter.levels.index(value), **options)
    usual = "automatic" if parameter.default is None else str(parameter.default)
    typed = st.text_input(parameter.name, "" if value is None else str(value), placeholder=usual, **options)
    return typed.strip() or parameter.default  # as text, since a number box cannot show 2.1e-6
