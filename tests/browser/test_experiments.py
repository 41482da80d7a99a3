import csv
import io
import re

from playwright.sync_api import expect

from .driver import SlowLine, download, open_analysis, visit, wait_until_idle


def type_into(page, label, text):
    field = page.get_by_label(label, exact=True)
    field.fill(text)
    field.press("Enter")
    wait_until_idle(page)


def open_form(page, server):
    """Keep only the triplets, whose optima are known, so that the exact solver need not compile."""
    visit(page, server.url + "/experiments?id=new")
    page.get_by_role("button", name="Remove gen-uniform-120").click()
    expect(page.get_by_text("optima that are not known")).to_have_count(0)
    wait_until_idle(page)


def button(page, name):
    return page.get_by_role("button", name=re.compile(f"{re.escape(name)}$"))


def downloaded_rows(page, name):
    return list(csv.DictReader(io.StringIO(download(page, button(page, name))[1].decode())))


def test_a_small_design_runs_and_its_plots_are_drawn(page, server):
    open_form(page, server)
    type_into(page, "alpha", "1e-7, 5e-6")
    type_into(page, "iterations", "20, 200")
    type_into(page, "reinforcement", "")
    button(page, "Start").click()
    expect(page.locator(".st-key-findings")).to_contain_text("alpha = 5e-6, iterations = 200")
    expect(page.locator(".js-plotly-plot")).to_have_count(7)
    expect(page.locator(".st-key-effect-alpha .errorbar")).to_have_count(2)


def test_on_a_slow_line_the_form_keeps_every_edit(page, server):
    line = SlowLine(page)
    open_form(page, server)
    with line.lagging() as pause:
        for label, text in (("Replicates", "1"), ("iterations", "5, 10"), ("Seed", "7")):
            page.get_by_label(label, exact=True).fill(text)
            page.get_by_label(label, exact=True).press("Enter")
            pause()
    page.reload()
    for label, text in (("Replicates", "1"), ("iterations", "5, 10"), ("Seed", "7")):
        expect(page.get_by_label(label, exact=True)).to_have_value(text)
    open_analysis(page, "The paper")
    expect(page.get_by_role("heading", name="Its claims, checked")).to_be_visible()
    open_analysis(page, "Experiments")
    expect(page.get_by_label("Seed", exact=True)).to_have_value("7")
    wait_until_idle(page)
    page.reload()
    expect(page.get_by_label("Seed", exact=True)).to_have_value("7")


def test_a_killed_experiment_is_interrupted_and_keeps_its_runs(page, start_server):
    server = start_server()
    open_form(page, server)
    type_into(page, "Replicates", "2000")
    button(page, "Start").click()
    progress = page.get_by_text(re.compile(r"^[1-9][\d,]* of 48,000 runs"))
    expect(progress).to_be_visible()
    address = page.url
    server.kill()
    server.start()

    visit(page, address)
    expect(page.get_by_text(re.compile(r"was interrupted after [1-9]"))).to_be_visible()
    assert downloaded_rows(page, "runs.csv")
