"""The proof that a packing is optimal, as a download."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from engine import Result
from engine.benchmarks.work import PROVE
from engine.spreadsheets import file_name

from ..display import stop_on_fault
from ..progress import follow
from ..services import jobs


def offer_proof(results: Sequence[Result], request: Mapping[str, Any], label: str) -> None:
    """Offer the proof of the first proved result. It can take seconds, so a job writes it when it is asked for."""
    proved = next((result for result in results if result.proven), None)
    if proved is None:
        st.write("No packing shown was proved optimal by its own run, so there is no proof. `auto` looks for one.")
        return
    name, request = file_name(label, "proof"), {**request, "proved": proved.method}
    st.write(f"A proof holds the instance, {proved.method}'s packing, and the argument that none is better.")
    job = jobs().find(PROVE, request)
    if job is None and st.button("Write the proof", icon=":material/verified:"):
        with stop_on_fault():
            jobs().submit(PROVE, request, f"The proof for {label}")
        st.rerun()
    if job is not None:
        follow(job, PROVE)
        if job.state == "done":
            st.download_button(
                "Download the proof", job.value, name, "text/plain", icon=":material/download:", on_click="ignore"
            )
            st.caption(f"`binsight check {name}` confirms it, with none of the solver's code.")
