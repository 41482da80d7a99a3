"""What the form for a new experiment holds. The session keeps it across pages, and the address across a reload."""

import json
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import streamlit as st

from engine import METHODS
from engine.experiments.design import SET, Design, level_text, parameters_of
from engine.experiments.presets import QUICK_SETS, quick_design
from engine.limits import MAX_RUNS, MAX_TIME_LIMIT
from engine.own.method import Keyword
from engine.parameters import Parameter
from engine.result import Value

from ..arrival import take_arrival

MAX_SEED = 2**53 - 1  # the largest whole number that a browser holds
_KEPT = "experiment draft"
_RANGES = {"replicates": (1, MAX_RUNS), "seed": (0, MAX_SEED), "limit": (0, MAX_TIME_LIMIT)}

Draft = Mapping[str, Any]  # each field's value, by its name


def field_key(name: str) -> str:
    """Return the key of a field's widget."""
    return f"{_KEPT} {name}"


def field_of(parameter: Parameter) -> str:
    """Return the name of a parameter's field. An analyst's keyword may be called like any other field."""
    return f"own {parameter.name}" if isinstance(parameter, Keyword) else parameter.name


def _parameter_fields() -> dict[str, Parameter]:
    return {field_of(parameter): parameter for method in METHODS.values() for parameter in method.parameters}


def draft_of(design: Design, sets: Sequence[str]) -> Draft:
    """Return the form for a design. A parameter that its methods lack gets the levels in the methods' table."""
    given: Mapping[str, Sequence[Value]] = dict(design.factors) | {name: (one,) for name, one in design.fixed.items()}
    draft: dict[str, Any] = {
        "methods": [method.name for method in design.methods],
        "sets": list(sets),
        "by_set": SET in design.names,
        "replicates": design.replicates,
        "seed": min(design.seed, MAX_SEED),
        "limit": design.time_limit,
    }
    for field, parameter in _parameter_fields().items():
        name = parameter.name
        suggested = () if name in parameters_of(design.methods) else parameter.levels
        levels = [level_text(level) for level in given.get(name, suggested)]
        draft[field] = levels if parameter.is_choice else ", ".join(levels)
    return draft


def fill_fields(preset: Draft | None, known_sets: Collection[str]) -> Draft:
    """Give the fields their values before they are drawn: a preset's, else those typed, addressed or kept."""
    usual, state = draft_of(quick_design(), QUICK_SETS), st.session_state
    kept = state.get(_KEPT, usual)
    draft = {name: state.get(field_key(name), kept.get(name, value)) for name, value in usual.items()}
    if take_arrival() and "form" in st.query_params:
        draft = {**usual, **_addressed(st.query_params["form"], usual)}
    draft = dict(preset or draft)
    for name, parameter in _parameter_fields().items():
        if parameter.is_choice:
            draft[name] = [level for level in draft[name] if level in parameter.levels]
    draft["methods"] = [name for name in draft["methods"] if name in METHODS]
    draft["sets"] = [name for name in draft["sets"] if name in known_sets]

    state[_KEPT] = draft
    state.update({field_key(name): value for name, value in draft.items() if state.get(field_key(name)) != value})
    changed = json.dumps({name: value for name, value in draft.items() if value != usual[name]}, separators=(",", ":"))
    if changed != st.query_params.get("form", "{}"):
        st.query_params.from_dict({"id": "new", "form": changed})
    return draft


def _addressed(text: str, usual: Draft) -> Draft:
    """Return those values in the address that their fields can take."""

    def fits(name: str, value: Any) -> bool:
        if name not in usual or type(value) is not type(usual[name]):
            return False
        if name in _RANGES:
            return bool(_RANGES[name][0] <= value <= _RANGES[name][1])
        return not isinstance(value, list) or all(isinstance(each, str) for each in value)

    try:
        return {name: value for name, value in json.loads(text).items() if fits(name, value)}
    except (ValueError, AttributeError, RecursionError):
        return {}
