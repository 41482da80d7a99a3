"""The ways in: a cold deep link, `streamlit run`, the sign-in page and the first start."""

import os
import signal
import sys
from urllib.parse import urlsplit

import pandas as pd
import plotly.graph_objects as go
import pytest
from playwright.sync_api import expect

from pages.charts.report import html_report

from .driver import PATIENCE, download, visit, wait_until_idle

STREAMLIT_RUN = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.port", "{port}"]


def assert_our_navigation(page):
    expect(page.get_by_role("link", name="Pack my list").first).to_be_visible()
    assert page.get_by_test_id("stSidebarNav").count() == page.get_by_text("Deploy").count() == 0


def test_a_deep_link_on_a_cold_server_gets_our_navigation_and_no_page_asks_another_site(start_server, page):
    server, asked, refused = start_server(), set(), []
    page.on("request", lambda request: asked.add(urlsplit(request.url).netloc))
    page.on("console", lambda message: "Content Security Policy" in message.text and refused.append(message.text))
    visit(page, f"{server.url}/bins?set=gen-uniform-1000@3&instance=gen-uniform-1000@3-07&method=ffd&beside=bfd")
    expect(page.get_by_text("1,000 items of")).to_be_visible()
    assert_our_navigation(page)
    for address in ("", "saved", "stock", "figures", "benchmarks", "bins", "experiments", "paper"):
        visit(page, f"{server.url}/{address}", jobs=False)
    expect(page.locator(".js-plotly-plot")).to_have_count(8)
    assert asked - {""} == {urlsplit(server.url).netloc} and not refused


def test_a_deep_link_gets_our_navigation_from_streamlit_run_too(start_server, page):
    visit(page, f"{start_server(command=STREAMLIT_RUN).url}/saved")
    expect(page.get_by_role("heading", name="Saved plans")).to_be_visible()
    assert_our_navigation(page)


def test_a_colleague_signs_in_once_and_can_upload_and_download(start_server, page):
    server = start_server("--share", BINSIGHT_PASSPHRASE="open the gate")
    page.goto(f"{server.url}/saved?from=mail")
    for passphrase in ("wrong", "open the gate"):
        page.get_by_label("Passphrase").fill(passphrase)
        page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("heading", name="Saved plans")).to_be_visible()
    assert page.url == f"{server.url}/saved?from=mail"

    visit(page, server.url)
    assert download(page, page.get_by_role("button", name="Download PDF"))[1].startswith(b"%PDF")
    file = {"name": "gate.csv", "mimeType": "text/csv", "buffer": b"length,quantity\n1200,77\n"}
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_text("77 pieces").first).to_be_visible()


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl+C to one process")
def test_the_first_start_says_that_it_compiles_and_stops_when_asked(start_server, page, tmp_path):
    server = start_server(BINSIGHT_WARM_UP="1", BINSIGHT_KERNEL_CACHE=str(tmp_path / "kernels"))
    page.goto(f"{server.url}/saved")
    expect(page.get_by_text("compiling its solvers")).to_be_visible()
    wait_until_idle(page, jobs=False)
    server.process.send_signal(signal.SIGINT)
    assert server.process.wait(PATIENCE) == 0 and "Traceback" not in server.log


def test_a_report_draws_its_charts_offline(page, tmp_path):
    figure = go.Figure(go.Bar(x=["a", "b"], y=[1, 2]))
    (tmp_path / "report.html").write_bytes(html_report("Report", [pd.DataFrame({"bins": [48]}), figure]))
    page.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".barlayer .point")).to_have_count(2)
    expect(page.get_by_role("cell", name="48")).to_be_visible()
