"""What can be done with a plan: download it, save it, share it. Downloads need no store."""

from collections.abc import Mapping
from typing import Any

import segno
import streamlit as st

from engine.errors import InputError, StoreError
from engine.exports.label_sheets import SHEETS, USUAL_SHEET
from engine.exports.labels import labels_pdf
from engine.exports.pdf import plan_pdf
from engine.exports.pdf_paper import PAPER_SIZES
from engine.exports.saw_file import saw_csv
from engine.exports.sheets import plan_csv, plan_xlsx
from engine.exports.wording import Wording
from engine.orders.buying import Ranking
from engine.orders.plan import Plan
from engine.proofs.plans import material_proof
from engine.proofs.prover import NoProofError
from engine.shop.floor import Floor
from engine.shop.saved import MAX_NAME, Entry, SavedPlans
from engine.spreadsheets import file_name
from pages.charts.plan_report import plan_html

from .clipboard import allow_clipboard
from .display import literal
from .links import absolute_link, is_shared
from .services import store
from .wishes import new_wishes, send_files, wish_button

_LETTER_UNITS = ("in", "ft", "yd", "lb", "oz", "gal", "ft³")  # who measures in these mostly prints on Letter
_FORMATS = {
    "saw": ("Saw file (CSV)", "carpenter"),
    "xlsx": ("Excel workbook (XLSX)", "table"),
    "csv": ("Patterns (CSV)", "csv"),
    "html": ("Offline web page (HTML)", "language"),
}
_FOR_LOADS = {"saw": ("Loading list (CSV)", "list")}
FILES = ("pdf", "labels", "new-labels", *_FORMATS)  # the wishes for a plan in a file


def download_buttons(plan: Plan, name: str, saved: Entry | None) -> None:
    """Offer the downloads of a plan that is final."""
    download_menu(plan)
    deliver(new_wishes(), plan, name, saved)


def download_menu(plan: Plan, disabled: bool = False) -> None:
    """Show the buttons for the PDF with its paper size, the labels with their sheet, and the other formats."""
    kept: dict[str, Any] = {"label_visibility": "collapsed", "filter_mode": None, "persist_state": "session"}
    wish_button("Download PDF", "pdf", disabled, icon=":material/print:", type="primary")
    usual = _usual_paper(plan)
    st.selectbox("Paper", PAPER_SIZES, list(PAPER_SIZES).index(usual), key=f"paper-{usual}", width=90, **kept)
    with st.popover("Labels and files", icon=":material/download:", disabled=disabled), st.container(gap="xsmall"):
        sheet = list(SHEETS).index(USUAL_SHEET[usual])
        st.selectbox("Label sheet", SHEETS, sheet, lambda key: SHEETS[key].title, f"sheet-{usual}", width=340, **kept)
        wish_button("Labels (PDF)", "labels", disabled, icon=":material/label:", type="tertiary")
        if plan.kept_bars and plan.kept_bars != plan.bars:
            wish_button("Labels of the new bars", "new-labels", disabled, icon=":material/label:", type="tertiary")
        for wish, (label, icon) in (_FORMATS if Wording(plan.order).cuts else _FORMATS | _FOR_LOADS).items():
            wish_button(label, wish, disabled, icon=f":material/{icon}:", type="tertiary")


def proof_menu(plan: Plan) -> None:
    """Offer the proof of each material that is proved best. `deliver` makes it, as it does the other files."""
    proved = [place for place, part in enumerate(plan.materials) if part.proven and part.patterns and not part.kept]
    proved = [place for place in proved if not Ranking(plan.order, plan.materials[place].material).is_needed]
    if not proved:
        return
    words, place = Wording(plan.order), proved[0]
    if len(plan.materials) > 1:
        place = st.selectbox("Proof for", proved, format_func=lambda at: words.material(plan.materials[at].material))
    hint = "A file from which a second program confirms that no plan is better: `binsight check FILE`."
    wish_button("Download the proof", f"proof-{place}", icon=":material/verified:", help=hint)


def deliver(wishes: list[str], plan: Plan, name: str, saved: Entry | None) -> None:
    """Take the wishes for files out of the list, make those files, and have the browser take them."""

    def make(wish: str) -> tuple[str, bytes]:
        if wish in FILES:
            return _made(wish, plan, name, saved)
        return _proof(plan, name, int(wish.removeprefix("proof-")))

    send_files(plan, wishes, lambda wish: wish in FILES or wish.startswith("proof-"), make)


def rest_numbers(saved: Entry | None) -> Mapping[int, str]:
    """Return the numbers to write on the rests that a plan keeps. It gets them when it is released."""
    return Floor(store()).rest_numbers(saved.id) if saved and saved.state != "draft" else {}


def _made(wish: str, plan: Plan, name: str, saved: Entry | None) -> tuple[str, bytes]:
    link, usual = absolute_link("plan", id=saved.id) if saved else "", _usual_paper(plan)
    numbers, order = rest_numbers(saved), name
    if saved and (saved.revision > 1 or saved.state == "revised"):
        name = f"{name}, revision {saved.revision}"
    if wish == "pdf":
        return file_name(name, "pdf"), plan_pdf(plan, name, link, st.session_state[f"paper-{usual}"], numbers)
    if wish in ("labels", "new-labels"):
        first = plan.kept_bars.last + 1 if wish == "new-labels" and plan.kept_bars else 1
        labels = labels_pdf(plan, order, st.session_state[f"sheet-{usual}"], numbers, first)
        return file_name(f"{name} labels", "pdf"), labels
    if wish == "saw" and not Wording(plan.order).cuts:
        return file_name(f"{name} loading list", "csv"), saw_csv(plan, bar="bin")
    if wish == "saw":
        return file_name(f"{name} saw", "csv"), saw_csv(plan)
    if wish == "xlsx":
        return file_name(name, wish), plan_xlsx(plan, name, link, numbers)
    return file_name(name, wish), plan_csv(plan) if wish == "csv" else plan_html(plan, name, link)


def _proof(plan: Plan, name: str, place: int) -> tuple[str, bytes]:
    part = plan.materials[min(place, len(plan.materials) - 1)]
    try:
        return file_name(part.material or name, "proof"), material_proof(plan.order, part)
    except NoProofError as error:
        raise InputError(f"There is no proof to download: {error}.") from None


def _usual_paper(plan: Plan) -> str:
    return "Letter" if plan.order.notation.unit in _LETTER_UNITS else "A4"


def save_form(plan: Plan, name: str, button: str, is_sample: bool) -> Entry | None:
    """Ask for a name, and return the entry once the plan is on disk."""
    with st.form("save-plan", border=False):
        name = st.text_input("Name of the plan", name[:MAX_NAME], max_chars=MAX_NAME)
        st.caption("It is kept with its list and settings under Saved plans, for everybody who uses this Binsight.")
        if not st.form_submit_button(button, type="primary"):
            return None
    try:
        return SavedPlans(store()).save(plan, name, is_sample)
    except InputError as error:
        st.error(literal(str(error)), icon=":material/error:")
    except StoreError as error:
        st.error(literal(f"The plan is not saved. {error} You can still download it."), icon=":material/error:")
    return None


def show_link(saved: Entry) -> None:
    """Show a saved plan's link, to copy or to scan."""
    link = absolute_link("plan", id=saved.id)
    st.markdown("The link opens a clean view for the operator. The PDF carries it too.")
    if saved.state == "draft":
        said = "**This plan is not released.** Its ticks change neither rack nor figures, and no stock is held for it."
        st.warning(said, icon=":material/warning:")
    elif saved.state == "withdrawn":
        st.warning("**This plan is withdrawn.** Nothing can be ticked until it is released.", icon=":material/warning:")
    st.html("<style>.st-key-link .stCode > div { opacity: 1; visibility: visible }</style>")  # a tablet cannot hover
    st.container(key="link").code(link, language=None, wrap_lines=True)
    allow_clipboard()
    with st.container(horizontal_alignment="center"):
        st.image(segno.make_qr(link, error="m").png_data_uri(scale=5), alt="QR code of the plan's link")
        st.link_button("Open the operator's view", link, icon=":material/open_in_new:")
    if not is_shared():
        st.info("This link works on this computer only. For colleagues, start Binsight with `binsight --share`.")
