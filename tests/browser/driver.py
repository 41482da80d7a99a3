"""A real server on 127.0.0.1 and a real browser, for tests, screenshots and benchmarks.

with Server(home) as server, chromium() as browser:
    page = new_page(browser, width=820, dark=True)
    visit(page, server.url + "/benchmarks")
    screenshot(page, "benchmarks.png")
"""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 180  # seconds for any one wait: a page may have kernels to compile, on a busy machine
OTHER_MACHINE = "shop.test"  # leads to 127.0.0.1, but a browser treats it as another machine, reached by plain HTTP

# The headless shell opens no window of its own for each visitor, and so takes far less time.
_CHROMIUMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
_FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    f"--host-resolver-rules=MAP {OTHER_MACHINE} 127.0.0.1",
)
_IS_IDLE = """jobs => {
    const app = document.querySelector('[data-testid=stApp]');
    const busy = '[data-testid=stSkeleton], [data-testid=stAppSkeleton], [data-testid=stSpinner]'
        + (jobs ? ', [data-stale=true], [class*=st-key-cancel-], .st-key-waiting' : '');
    const idle = app?.dataset.testConnectionState === 'CONNECTED' && app.dataset.testScriptState === 'notRunning'
        && document.querySelector('[data-testid=stMain] [data-testid=stElementContainer]')
        && !document.querySelector(busy);
    window.idleSince = idle ? window.idleSince || performance.now() : 0;
    return idle && performance.now() - window.idleSince > (jobs ? 400 : 100);
}"""

expect.set_options(timeout=PATIENCE * 1000)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """`python app.py` with its store in `home`. It keeps its port when it is started again.

    Kernels compile as pages need them, into the usual cache; `BINSIGHT_WARM_UP="1"` compiles all at the start.
    """

    def __init__(self, home, *flags, command=None, cwd=ROOT, **environment):
        self.home, self.port, self.cwd = Path(home), free_port(), cwd
        self.url = f"http://127.0.0.1:{self.port}"
        words = command or [sys.executable, ROOT / "app.py", "--host", "127.0.0.1", "--port", "{port}"]
        self.command = [str(word).replace("{port}", str(self.port)) for word in (*words, *flags)]
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("BINSIGHT_") or "KERNEL" in k}
        self.environment = inherited | {"BINSIGHT_HOME": str(home), "BINSIGHT_WARM_UP": "0"} | environment
        self.log_path = self.home.with_name(f"{self.home.name}-{self.port}.log")
        self.process = None

    @property
    def log(self):
        return self.log_path.read_text(encoding="utf-8", errors="replace")

    def start(self):
        self.log_path.parent.mkdir(parents=True, exist_ok=True)
        with self.log_path.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, cwd=self.cwd, env=self.environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        deadline = time.monotonic() + PATIENCE
        while not self._is_healthy():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"The server did not start:\n{self.log}")
            time.sleep(0.05)
        return self

    def stop(self):
        """End it as a service manager would."""
        self.process.terminate()
        try:
            self.process.wait(30)
        finally:
            self.kill()

    def kill(self):
        """End it with no chance to tidy up."""
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.stop()
        return self.start()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()

    def _is_healthy(self):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=5)
        try:
            connection.request("GET", "/_stcore/health")
            return connection.getresponse().status == 200
        except (OSError, HTTPException):
            return False
        finally:
            connection.close()


def find_chromium():
    return next(filter(None, map(shutil.which, _CHROMIUMS)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


def new_page(browser, width=1366, height=768, dark=False, **options):
    """Return a tab of a new visitor, with cookies of their own. `page.context.new_page()` is their second tab."""
    scheme = "dark" if dark else "light"
    context = browser.new_context(viewport={"width": width, "height": height}, color_scheme=scheme, **options)
    context.set_default_timeout(PATIENCE * 1000)
    return context.new_page()


class SlowLine:
    """A page's line to the server, which can keep the answers back. Make it before the first visit."""

    def __init__(self, page):
        self._page, self._waiting = page, None
        page.route_web_socket("**/_stcore/stream", self._connect)

    @contextmanager
    def lagging(self):
        """What is done inside reaches the server and is worked on; the browser hears of that only afterwards."""
        self._waiting = []
        yield lambda: self._page.wait_for_timeout(1000)
        self._page.wait_for_timeout(1000)
        while self._waiting:
            self._browser.send(self._waiting.pop(0))
        self._waiting = None
        wait_until_idle(self._page)

    def _connect(self, browser):
        self._browser = browser
        browser.connect_to_server().on_message(self._answer)

    def _answer(self, message):
        (self._browser.send if self._waiting is None else self._waiting.append)(message)


def visit(page, url, jobs=True):
    page.goto(url)
    wait_until_idle(page, jobs)


def open_analysis(page, title):
    """Go to one of the pages in the menu's group, as a visitor does."""
    page.get_by_test_id("stTopNavSection").filter(visible=True).first.click()
    page.get_by_test_id("stTopNavDropdownLink").filter(has_text=title).click()


def wait_until_idle(page, jobs=True):
    """Wait until the script has run and, unless `jobs` is false, no job shows its Cancel button."""
    page.evaluate("window.idleSince = 0")
    page.wait_for_function(_IS_IDLE, arg=jobs, polling=50)
    assert_no_traceback(page)


def assert_no_traceback(page):
    faults = page.get_by_test_id("stException").or_(page.get_by_text("Binsight itself went wrong")).all_inner_texts()
    assert not faults, f"{page.url} raised an exception; the server's log has it: {faults}"


def download(page, button):
    """Click a locator, and return the name and the bytes of the file that arrives."""
    with page.expect_download() as event:
        button.click()
    return event.value.suggested_filename, event.value.path().read_bytes()


def screenshot(page, path):
    """Save the whole page. Streamlit scrolls inside the window, so Playwright's `full_page` would not."""
    size = page.viewport_size
    height = page.get_by_test_id("stMain").evaluate("main => main.scrollHeight")
    page.set_viewport_size({**size, "height": max(height, size["height"])})
    page.wait_for_timeout(500)
    page.screenshot(path=path)
    page.set_viewport_size(size)
