"""A comparison in the page's address, so that a reload or a link finds the same job; and the way to Bins and back."""

from dataclasses import replace
from urllib.parse import parse_qs, urlencode

import pandas as pd
import streamlit as st

from engine import METHODS
from engine.benchmarks.comparison import Comparison

from .links import page_file

VIEW = "view"  # the key of the results' tabs, in the session and in the address

_KEYS = ("set", "method", "param", "seeds", "limit")
# Streamlit writes the query of the page that it switches to into the history of the page that it leaves. So Back from
# Bins comes to Benchmarks with the query of Bins, which therefore holds the whole comparison under this key.
_ORIGIN = "from"


def addressed_query() -> dict[str, list[str]]:
    """Return the part of the address that states a comparison."""
    return {key: st.query_params.get_all(key) for key in _KEYS if key in st.query_params}


def current_comparison() -> Comparison:
    """Return the comparison in the address, else this visitor's last one, else the default."""
    if origin := parse_qs(st.query_params.get(_ORIGIN, "")):
        st.query_params.from_dict(Comparison.from_query(origin).query())
        if VIEW in origin:
            st.session_state[VIEW] = origin[VIEW][0]
            st.rerun()  # in the run that Back starts, Streamlit would put the tabs back to the first
    elif (last := st.session_state.get("comparison")) and not addressed_query():
        st.query_params.update(last.query())
    return Comparison.from_query(addressed_query())


def open_comparison(comparison: Comparison) -> None:
    """Show another comparison, starting it if need be."""
    st.query_params.from_dict(comparison.query())
    st.session_state["start"] = True
    st.rerun()


def open_bins(run: pd.Series, comparison: Comparison) -> None:
    """Go to a run's packing. The address keeps the other methods' parameters, for a view side by side."""
    seed = int(run["seed"]) if METHODS[run["method"]].seeded else comparison.seeds[0]
    query = replace(comparison, sets=(run["set"],), seeds=(seed,)).query()
    query |= {"method": [run["method"]], "instance": [run["instance"]]}
    origin = comparison.query() | {VIEW: [st.session_state.get(VIEW, "")]}
    query[_ORIGIN] = [urlencode(origin, doseq=True)]
    st.switch_page(page_file("bins"), query_params=query)
