import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from rostverk.cli.report.page import report_of
from tests.plans import SQUARE, Drawing, checked, run, write_project

NASTY = "</script><script>window.hacked=1</script><img src=x onerror='window.hacked=1'>\"\\"
LOADS = [{"n": 1000, "qx": 20}, {"case": NASTY, "n": 200}, {"case": NASTY, "cap": "РМ2", "n": 3800}]
BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "msedge"))), None)
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    plan = Drawing().whole().save(tmp_path_factory.mktemp("report"))
    write_project(plan, LOADS, {"modulus": 30000}, title=NASTY)
    assert run("check", plan, "-o", plan.with_suffix(".html")).exit_code == 1
    return plan.with_suffix(".html")


@pytest.fixture(scope="module")
def browser():
    if BROWSER is None:
        pytest.skip("no Chromium is on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=QUIET)


@pytest.fixture
def page(browser, report):
    page, faults = browser.new_page(offline=True, viewport={"width": 1400, "height": 900}), []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
    page.goto(report.as_uri())
    yield page
    assert not faults and page.evaluate("window.hacked") is None
    page.close()


def test_report_names_its_inputs_and_prints_each_calculation_once(report):
    text = report.read_text(encoding="utf-8").partition('<script id="data"')[0]
    assert len(re.findall(r"<code>[0-9a-f]{64}</code>", text)) == 2
    assert text.count(">Capacity in compression<") == 1
    assert "table 1(1)" in text.partition("rebuilt tables")[2].partition("<h2>")[0]
    assert "material_limit" in text.partition('id="left-out"')[2].partition("<h2>")[0]


def test_stated_keys_are_printed_with_their_units():
    hammer = {"kind": "tubular_diesel", "weight": 36, "ram_weight": 18, "drop": 2.8}
    combinations = [{"name": "S", "factors": {"C1": 1.1}}]
    page = report_of(checked(SQUARE, [{"n": 400}], {"hammer": hammer}, combinations=combinations))
    assert "hammer = {kind = tubular_diesel; weight = 36 kN; ram_weight = 18 kN; drop = 2.8 m}" in page
    assert "factors = 1.1 × C1" in page


def test_click_shows_the_piles_working(page):
    expect(page.locator("#verdict")).to_contain_text("4 fail")
    page.locator("#piles > *").nth(2).click()
    detail = page.locator("#detail")
    for text in ("3 · РМ2", "Ф = m·(mR·R·F + Фf) = 1·(1·", "medium sand", "formula 7(7)", "Bending moment", NASTY):
        expect(detail).to_contain_text(text)
    expect(detail.locator("svg.log")).to_be_visible()


def test_switching_the_case_recolours_the_plan(page):
    failing = page.locator('#piles > [fill="#d7191c"]')
    expect(failing).to_have_count(4)
    page.select_option("#case", label="C1")
    expect(failing).to_have_count(0)


def test_plan_zooms_pans_and_fits(page):
    def view():
        return [float(number) for number in page.get_attribute("#plan", "viewBox").split()]

    whole = view()
    page.locator("#plan").hover()
    page.mouse.wheel(0, -100)
    page.wait_for_function(f"document.getElementById('plan').viewBox.baseVal.width < {whole[2] * 0.9}")
    zoomed = view()
    page.mouse.down(), page.mouse.move(100, 400), page.mouse.up()
    assert view()[0] > zoomed[0]
    page.click("#fit")
    assert view() == whole


def test_table_sorts_and_filters(page):
    page.locator("#table th", has_text="Use").click()
    expect(page.locator("#table tbody tr").first).to_contain_text("fail")
    page.fill("#filter", "рм3")
    expect(page.locator("#table tbody tr")).to_have_count(4)


def test_it_prints_on_a4_without_its_controls(page):
    page.emulate_media(media="print")
    expect(page.locator("#case")).to_be_hidden()
    expect(page.locator(".print tr")).to_have_count(13)
    assert re.search(rb"/MediaBox \[0 0 59[45][.\d]* 84[12]", page.pdf(prefer_css_page_size=True))
