"""A visitor of the pages with no browser and no server: Streamlit's `AppTest`, run through the router.

def test_a_list_is_planned(visit):
    planner = visit()
    planner.upload("rails.csv", b"Length (mm),Qty\\n2400,5\\n")
    planner.enter("Bar length", "6000")
    assert planner.answer.startswith("3 bars")
    assert "3 bars" in planner.pdf_text()

Each action reruns the page, waits for its jobs unless `jobs=False`, and fails on a traceback. A label may be given in
part. `visitor.app` is the `AppTest` itself, for all else. No JavaScript runs, and a closed expander hides nothing.
"""

import io
import re
import time
from html import unescape
from pathlib import Path

from pypdf import PdfReader
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.element_tree import Block, Dataframe, Table

from pages.widgets.services import jobs as servers_jobs

ROUTER = Path(__file__).resolve().parents[2] / "pages" / "_shell" / "main.py"
PATIENCE = 180  # seconds for any one wait: a page may have kernels to compile, on a busy machine


class Visitor:
    """One browser tab. `files` is where the server keeps what its download buttons offer."""

    def __init__(self, files, page, query):
        self._files, self._page = files, page
        self.app = AppTest.from_file(ROUTER, default_timeout=PATIENCE)
        self.go_to(page, **query)

    def go_to(self, page="", jobs=True, **query):
        """Go to another page in the same session, as the navigation does. The home page has no name."""
        self._page = page
        self.app.query_params = dict(query)
        if page or self.app.session_state.keys():
            self.app.switch_page(f"../{page or 'pack'}.py")
        return self.run(jobs)

    def reload(self, jobs=True):
        """Open the present address in a new session."""
        page, query = self.app.session_state.get("page-path", self._page), self.query
        self.app = AppTest.from_file(ROUTER, default_timeout=PATIENCE)
        return self.go_to(page, jobs, **query)

    def run(self, jobs=True):
        """Send what was set on the widgets. With nothing set, it is the rerun that a page's own polling makes."""
        self.app.run()
        deadline = time.monotonic() + PATIENCE
        while jobs and not self.app.exception and (shown := self._jobs_shown()):
            assert time.monotonic() < deadline, "A job did not end."
            for job in filter(None, map(servers_jobs().get, shown)):
                job.ended.wait(PATIENCE)
            self.app.run()
        assert not self.app.exception, "\n".join([self.app.exception[0].message, *self.app.exception[0].stack_trace])
        return self

    def wait_for(self, text):
        """Rerun the page until it says this, while its job goes on."""
        deadline = time.monotonic() + PATIENCE
        while text not in self.text():
            assert time.monotonic() < deadline, f"The page never said “{text}”:\n{self.text()}"
            time.sleep(0.05)
            self.run(jobs=False)
        return self

    def enter(self, label, text, line=0, jobs=True):
        """Type into a field, and press Enter."""
        self.field(label, line).set_value(text)
        return self.run(jobs)

    def press(self, label, line=0, jobs=True):
        """Click a button. In a form, first set its fields with `field(...).set_value`."""
        self.button(label, line).click()
        return self.run(jobs)

    def submit(self, label, opened_by):
        """Press a button in a dialog. `AppTest` reruns the whole page, so the dialog is opened again with it."""
        self.button(opened_by).click()
        [button for button in self.place().button if plain(button.label) == label][-1].click()
        return self.run()

    def release(self):
        """Release the plan on the home page."""
        self.press("Release").submit(
            "Release to the floor", opened_by="Release the revision" if self.has("Release the revision") else "Release"
        )
        assert "Released as" in self.text("top")
        return self

    def choose(self, label, option, line=0, jobs=True):
        """Pick from a select box, radio or menu by the option's value, or tick a check box with True."""
        self.widget(label, line=line).set_value(option)
        return self.run(jobs)

    def open_tab(self, key, title, jobs=True):
        """Show one of the tabs that have this key. With True for the title, it opens an expander."""
        self.app.session_state[key] = title
        return self.run(jobs)

    def upload(self, name, data, *more, box=0, jobs=True):
        """Drop one file, or several: name, data, name, data."""
        given = zip((name, *more[::2]), (data, *more[1::2]), strict=True)
        self.app.file_uploader[box].set_value([(name, data, "application/octet-stream") for name, data in given])
        return self.run(jobs)

    def download(self, label, line=0):
        """Press a download button, or one that asks for a plan's file, and return the file's name and bytes."""
        if self.has(label, "download_button"):
            return self._files.fetch(self.widget(label, "download_button", line=line).proto)
        offered = {button.key for button in self.place().download_button}
        self.press(label, line)
        made = [button for button in self.place().download_button if button.key not in offered]
        assert made, f"“{label}” gave no file:\n{self.text()}"
        return self._files.fetch(made[-1].proto)

    def pdf_text(self):
        return text_of(self.download("Download PDF")[1])

    @property
    def query(self):
        """What the address holds after its question mark."""
        return dict(self.app.query_params)

    @property
    def answer(self):
        """The page's first large heading."""
        return plain(self.app.header[0].value)

    def place(self, key=None):
        """Return the container with this key; or the whole page, with its dialogs and toasts."""
        return self.app.main.root if key is None else self.app.main.root.get_by_key(key)

    def text(self, key=None):
        """Return all that the page, or a container of it, says: a line for each element, without Markdown's marks."""
        return "\n".join(filter(None, map(_text, self.place(key))))

    def field(self, label, line=0):
        return self.widget(label, "text_input", "text_area", "number_input", line=line)

    def button(self, label, line=0):
        return self.widget(label, "button", line=line)

    def has(self, label, *types):
        """Whether a widget of one of these types, or of any, has this label."""
        return bool(self._labelled(label, types))

    def widget(self, label, *types, line=0):
        """Return the widget with this label. Where none has exactly that, those whose labels contain it count."""
        found = self._labelled(label, types)
        found = [widget for widget in found if plain(widget.label) == label] or found
        assert len(found) > line, f"No “{label}” on the page:\n{self.text()}"
        return found[line]

    def _labelled(self, label, types):
        widgets = (node for node in self.place() if not isinstance(node, Block) and hasattr(node, "label"))
        return [widget for widget in widgets if (not types or widget.type in types) and label in plain(widget.label)]

    def _jobs_shown(self):
        keys = (button.key or "" for button in self.place().button)
        return [key.removeprefix("cancel-") for key in keys if key.startswith("cancel-")]


def text_of(pdf):
    return "".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(pdf)).pages)


def plain(markdown):
    """Return Markdown as a browser shows it, as far as the pages use it: escapes, bold, icons and colours."""
    text = re.sub(r":material/\w+: ?|(?<!\\)\*\*", "", markdown)
    text = re.sub(r":[a-z-]+\[((?:\\.|[^\]\\])*)\]", r"\1", text)
    return re.sub(r"\\([!-/:-@\[-`{-~])", r"\1", text)


def _text(node):
    if isinstance(node, Dataframe | Table):
        return node.value.to_csv(index=False, sep=" ")
    if node.type == "html":
        markup = re.sub(r"(?s)<(style|script)>.*?</\1>", "", node.proto.body)
        return " ".join(unescape(re.sub(r"<[^>]*>", " ", markup)).split())
    if node.type in ("text", "code"):
        return node.value
    if isinstance(node, Block):
        return plain(node.proto.dialog.title if node.type == "dialog" else getattr(node, "label", ""))
    return plain(getattr(node, "label", "") or getattr(node.proto, "body", "") or getattr(node.proto, "text", ""))
