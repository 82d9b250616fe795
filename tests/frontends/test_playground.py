"""The playground: its server, and its page in Chromium."""

import json
import re
import shutil
import signal
import subprocess

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from support import DOTLOG, SMALL, pigeonhole

HARD = f"ask {pigeonhole(30)}"
QUIET = ["--disable-background-networking", "--disable-component-update", "--no-proxy-server"]
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def address():
    words = [*DOTLOG, "serve", "--port", "0", "--timeout", "300"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.send_signal(signal.SIGINT)
            server.wait(60)


@pytest.fixture
def client(address):
    with httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
        yield client


def events(client, **fields):
    return [json.loads(line) for line in client.post("run", json=fields).text.splitlines()]


def test_only_its_own_page_is_answered(client, address):
    assert client.get("", headers={"origin": address[:-1]}).status_code == 200
    assert client.get("", headers={"host": "elsewhere.example"}).status_code == 403
    assert (
        client.post("run", json={}, headers={"origin": "http://elsewhere.example"}).status_code
        == 403
    )


@pytest.mark.parametrize(
    "body",
    [
        '{"rules": "mine.pl"}',
        '{"file": "a.dot"}',
        '{"calculus": "x"}',
        "[",
        json.dumps({"program": "x" * 1_000_001}),
    ],
    ids=range(5),
)
def test_a_request_holds_nothing_but_text(client, body):
    assert client.post("run", content=body).status_code == 400


def test_a_hard_query_blocks_no_other_and_its_worker_is_freed(client):
    for _ in range(10):
        with client.stream("POST", "run", json={"program": HARD}) as hard:
            lines = hard.iter_lines()
            assert json.loads(next(lines))["kind"] == "ask"
            assert events(client, program=f"ask {SMALL}")[-1]["verdict"] == "yes"


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def page(browser, address):
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on(
        "request", lambda request: request.url.startswith(address) or faults.append(request.url)
    )
    page.goto(address)
    expect(page.locator("#status")).to_have_text("done")
    yield page
    page.close()
    assert not faults


def ask(page, program):
    page.fill("#program", program)
    page.keyboard.press("Control+Enter")


def test_a_tree_folds_and_shows_its_rules_by_keyboard(page):
    ask(page, f"ask {SMALL}")
    rule = page.get_by_role("button", name="Bot", exact=True)
    rule.press("Enter")
    expect(page.locator("dialog")).to_contain_text("Γ ⊢ ⊥ <: T")
    page.keyboard.press("Escape")
    page.locator("summary.claim").first.press("Enter")
    expect(rule).to_be_hidden()


def test_errors_are_marked_in_place_and_text_stays_text(page):
    ask(page, "// <img src=x>\nask 𝑥: Top |- yy.A <: Top\nask Top <: {a: Top}")
    expect(page.locator("#colours .wrong")).to_have_text("yy")
    expect(page.get_by_role("img", name="The countermodel")).to_be_visible()
    assert page.locator("img").count() == 0


def test_an_example_steps_and_its_address_can_be_shared(page, browser):
    page.select_option("#example", "booleans")
    page.get_by_role("button", name="Step").click()
    expect(page.locator("article").last).to_contain_text("1 of")
    other = browser.new_page(viewport={"width": 380, "height": 700}, color_scheme="dark")
    other.goto(page.url)
    expect(other.locator(".verdict")).to_have_text(["yes", "no"])
    expect(other.locator("#calculus")).to_have_value("dot")
    assert other.evaluate("document.documentElement.scrollWidth") <= 380
    ground = "getComputedStyle(document.body).backgroundColor"
    assert other.evaluate(ground) != page.evaluate(ground)
    other.close()


def test_answers_stream_in_and_a_run_can_be_stopped(page):
    ask(page, f"ask t: {{A}} |- ? : t.A -> t.A\n{HARD}")
    expect(page.locator(".answer > summary")).to_have_text("fun(x: t.A) x")
    expect(page.locator("#status")).to_have_text("running")
    page.click("#stop")
    expect(page.locator("#status")).to_have_text("stopped")


def run_in(page, calculus, program=None):
    page.select_option("#calculus", calculus)
    if program is not None:
        ask(page, program)
    expect(page.locator("#status")).to_have_text("done")


def test_text_that_was_not_run_outlives_a_reload(page):
    page.locator("#program").press_sequentially("// mine")
    page.reload()
    expect(page.locator("#program")).to_have_value(re.compile("// mine"))


def test_a_list_that_was_cut_short_offers_more(page):
    ask(page, "ask x: {a: Top} |- x : ?")
    expect(page.locator(".answer")).to_have_count(10)
    page.get_by_role("button", name="More answers").click()
    expect(page.locator(".answer")).to_have_count(20)


@pytest.mark.parametrize("calculus", ["dsub", "dot", "cdot", "pidot", "scala"])
def test_each_calculus_has_a_welcome_that_runs(page, calculus):
    run_in(page, calculus)
    expect(page.locator(".verdict").first).to_have_text("yes")
    expect(page.locator(".error")).to_have_count(0)
    expect(page.locator("#output")).not_to_contain_text("uses every parameter")


def test_scala_shows_its_own_rules_and_marks_its_errors(page):
    program = (
        "class Cat\n  ask Cat <: Cat | Int\n// ask Int <: Cat\n/*\nask Int <: Cat\n*/\nclass ]"
    )
    run_in(page, "scala", program)
    expect(page.locator(".verdict")).to_have_text(["yes"])
    expect(page.locator("button.error")).to_contain_text("line 7")
    expect(page.locator("#colours .wrong")).to_have_count(1)
    page.get_by_role("button", name="Or-R", exact=True).click()
    expect(page.locator("dialog")).to_contain_text("T1 | T2")


def test_the_menu_replaces_the_whole_name_of_a_calculus(page):
    page.fill("#program", "calculus D<:\nask Bot <: Top")
    page.select_option("#calculus", "dot")
    expect(page.locator("#program")).to_have_value("calculus dot\nask Bot <: Top")


def test_an_example_can_be_undone_and_takes_its_term_along(page):
    page.fill("#program", "ask Bot <: Top")
    page.select_option("#example", "booleans")
    expect(page.locator("#term")).to_have_value("main")
    page.keyboard.press("Control+z")
    expect(page.locator("#program")).to_have_value("ask Bot <: Top")
    expect(page.locator("#term")).to_have_value("")


def test_lines_are_numbered_and_stay_under_their_text(page):
    page.fill("#program", f"a\n\n/* b\n{'word ' * 900}*/\nc")
    expect(page.locator("#colours .line")).to_have_count(5)
    number = "getComputedStyle(document.querySelector('.line'), '::before').content"
    assert page.evaluate(number) == "counter(line)"
    heights = [page.evaluate(f"{name}.scrollHeight") for name in ("colours", "program")]
    assert abs(heights[0] - heights[1]) < 5
