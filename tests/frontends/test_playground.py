"""The playground: its server, and its page in Chromium."""

import json
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlencode

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from dotlog.core.results.verdicts import Result
from dotlog.core.running import reasons
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting
from dotlog.frontends.playground import figures
from dotlog.frontends.playground.menu import Menu
from dotlog.frontends.playground.wording import for_the_page, told_on_the_page
from dotlog.languages import open_workspace
from support import EVEN_OTT, SMALL, pigeonhole

HARD = f"ask {pigeonhole(30)}"
QUIET = ["--disable-background-networking", "--disable-component-update", "--no-proxy-server"]
MINE = """:- calculus(mine).
type(top)         --> "Top".
type(nat)         --> "Nat".
type(picture)     --> "<img/src=x>".
type(pair(S, T))  --> "{", type(S), ";", type(T), "}".
judgement(S <: T) --> type(S), "<:", type(T).
'Top'  @ G |- S <: top.
'Pair' @ G |- pair(S1, S2) <: pair(T1, T2) :- G |- S1 <: T1, G |- S2 <: T2.
'<img src=x>' @ G |- picture <: picture.
:- conjecture('Symmetry').
'Symmetry' @ G |- T <: S :- G |- S <: T.
:- conjecture('Greatest'). 'Greatest' @ G |- S <: top :- G |- S <: _.
"""
# Few workers are allowed, so that few have to be started to reach that limit.
MOST_AT_ONCE = 3
SERVE = f"""from dotlog.frontends import cli
from dotlog.frontends.playground import workers
workers.MOST_AT_ONCE = {MOST_AT_ONCE}
raise SystemExit(cli.main())"""
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def own_file(tmp_path_factory):
    (path := tmp_path_factory.mktemp("calculus") / "mine.pl").write_text(MINE)
    return path


@contextmanager
def served(file):
    words = [sys.executable, "-c", SERVE, "serve", "--port", "0", "--timeout", "300", "-c", file]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.send_signal(signal.SIGINT)
            server.wait(60)


@pytest.fixture(scope="module")
def address(own_file):
    with served(own_file) as address:
        yield address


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
        '{"calculus": "../mine.pl"}',
        '{"seconds": "nan"}',
        "[",
        json.dumps({"program": "x" * 1_000_001}),
    ],
    ids=range(7),
)
def test_a_request_holds_nothing_but_text(client, body):
    assert client.post("run", content=body).status_code == 400


@pytest.mark.slow
def test_a_hard_query_blocks_no_other_and_its_worker_is_freed(client):
    # If the workers of the earlier rounds were still busy, the last would be refused.
    for _ in range(MOST_AT_ONCE):
        with client.stream("POST", "run", json={"program": HARD}) as hard:
            lines = hard.iter_lines()
            assert json.loads(next(lines))["kind"] == "ask"
            assert events(client, program=f"ask {SMALL}")[-1]["verdict"] == "yes"


def test_the_rules_are_listed_as_text(client):
    assert "Γ ⊢ ⊥ <: T" in client.get("rules/pdot").json()["Bot"]


def test_the_users_own_signs_are_not_taken_for_options():
    message = "no form reads `a; b --at c`; give an extension with --rules"
    assert for_the_page(message) == "no form reads `a; b --at c`"
    refusal = Result("no", dict, explanation=("a; b --at c", "no rule"), notes=("x; raise --fuel",))
    assert told_on_the_page(refusal, True).endswith("  a; b --at c\n  but no rule\n// x")


def test_the_whole_calculus_is_copied_with_its_reduction_rules():
    workspace = open_workspace(Setting("pdot"), Options())
    shown = figures.described(workspace)
    assert figures.exported_rule(workspace, "", "latex").count(r"  \namedrule{") >= len(
        shown["rules"]
    )
    assert {"", "Bot"} <= {*shown["coq"]} and "Apply" in shown["rules"].keys() - shown["coq"]
    assert figures.described(open_workspace(Setting("dsub"), Options()))["coq"] == []


@pytest.mark.slow
def test_the_figure_follows_a_changed_form_on_top_of_dot(tmp_path):
    text = """:- calculus(boxes, pdot). type(box(T)) --> "Box", "[", type(T), "]".
        'Wrap' @ G |- P : box(T) :- G |- P : T."""
    (path := tmp_path / "boxes.pl").write_text(text)
    menu = Menu(str(path), [], Options())
    for word in ("Box", "Crate"):
        path.write_text(text.replace('"Box"', f'"{word}"'))
        figure = figures.described(open_workspace(menu.setting(menu.first), Options()))
        assert word in figure["rules"]["Wrap"]["conclusion"]


def test_rules_that_do_not_load_are_refused_with_their_place(cli, tmp_path):
    (path := tmp_path / "wrong.pl").write_text("\n'Odd' @ G |- top <: bot :- odd(G).")
    ran = cli("serve", "--port", 0, "-c", "dsub", "--rules", path)
    assert ran.status == 2 and "wrong.pl, line 2: `odd/1`" in ran.err and not ran.out


def test_added_rules_go_only_to_the_calculi_that_they_are_for():
    menu = Menu(None, ["distribute-fields"], Options())
    extended = [name for name in menu.names if menu.setting(name).rules]
    assert menu.first == "pdot" and "cdot" in extended and not {"fsub", "scala"} & {*extended}


def test_no_message_names_an_option():
    resources = ("time", "patience", "writing", "steps", "memory")
    messages = [reasons.budget_reason(resource, Options()) for resource in resources]
    messages += [*reasons._DOUBTS.values(), "it has not ended after 9 steps; raise --fuel"]
    messages += ["no type `A`; if a library has it, pass the jars with --classpath"]
    shown = list(map(for_the_page, messages))
    assert shown[0].endswith("ran out; raise the time limit") and shown[-1] == "no type `A`"
    assert all(len(text) > 10 and "--" not in text for text in shown)
    assert for_the_page("no: a; b --> c --x") == "no: a; b --> c --x"


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="module")
def tab(browser, address):
    page, faults = browser.new_page(permissions=["clipboard-read", "clipboard-write"]), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on(
        "request", lambda request: request.url.startswith(address) or faults.append(request.url)
    )
    page.goto(f"{address}#calculus=pdot&program=")
    return page, faults


@pytest.fixture
def page(tab):
    """The tests share a tab, and an address sets all its controls."""
    page, faults = tab
    faults.clear()
    page.set_viewport_size({"width": 1280, "height": 720})
    run_in(page, "pdot", "ask Bot <: Top // The start.")
    yield page
    page.evaluate("rule.close()")
    # A run that is cut off costs its worker, and the next has to load the rules again.
    expect(page.locator("#status")).not_to_have_text("running")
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
    page.get_by_role("button", name="Step", exact=True).click()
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
    ask(page, f"ask t: {{A}} |- ? : t.A -> t.A\nask x: {{a: Top}} |- x : ?\n{HARD}")
    first, second = page.locator("article").nth(0), page.locator("article").nth(1)
    expect(first.locator(".answer > summary")).to_have_text("fun(x: t.A) x")
    # More answers to one query leave the rest of the run going.
    second.get_by_role("button", name="More answers").click()
    expect(second.locator(".answer")).to_have_count(20)
    expect(second.locator(".more[aria-busy]")).to_have_count(0)
    expect(page.locator("#status")).to_have_text("running")
    page.click("#stop")
    expect(page.locator("#status")).to_have_text("stopped")


def run_in(page, calculus, program):
    page.goto(
        f"{page.url.partition('#')[0]}#{urlencode({'calculus': calculus, 'program': program})}"
    )
    expect(page.locator("#program")).to_have_value(program)
    expect(page.locator("#status")).to_have_text("done")


def test_text_that_was_not_run_outlives_a_reload(page):
    page.locator("#program").press_sequentially("// mine")
    page.reload()
    expect(page.locator("#program")).to_have_value(re.compile("// mine"))


def test_more_answers_keep_the_readers_place(page):
    ask(page, f"ask {SMALL}\nask x: {{a: Top}} |- x : ?\nask t: {{A}} |- ? : t.A -> t.A")
    expect(page.locator("#status")).to_have_text("done")
    answers = page.locator("article").nth(1).locator(".answer")
    expect(answers).to_have_count(10)
    answers.nth(9).locator("> summary").click()
    page.set_viewport_size({"width": 1000, "height": 400})
    (more := page.get_by_role("button", name="More answers")).scroll_into_view_if_needed()
    before = answers.nth(9).bounding_box()
    more.click()
    expect(answers).to_have_count(20)
    assert answers.nth(9).bounding_box() == before
    assert len(set(answers.locator("> summary").all_inner_texts())) == 20


@pytest.mark.slow
def test_each_calculus_opens_on_an_example_and_shows_its_rules(page):
    page.fill("#program", "")
    for calculus in page.locator("#calculus option").all_inner_texts():
        page.evaluate("output.replaceChildren()")
        page.select_option("#calculus", calculus)
        expect(page.locator(".verdict").first).to_have_text("yes")
        expect(page.locator("#status")).to_have_text("done")
        assert not page.locator("#output :is(.error, .unknown, .out-of-fuel)").count(), calculus
        has_grammar = page.locator("#figure .alternative").first
        expect(
            page.locator("#figure .inference").first if calculus == "scala" else has_grammar
        ).to_be_visible()
        if page.locator("article").first.locator(".answer").count():
            page.locator(".answer > summary").first.click()
        (rule := page.locator("#output .proof .rule").first).click()
        expect(page.locator("dialog pre")).to_contain_text(f"-- {rule.inner_text()}")
        page.keyboard.press("Escape")


def copied(page, button):
    button.click()
    expect(page.locator("dialog [role=status]")).to_have_text("copied")
    return page.evaluate("navigator.clipboard.readText()")


def test_a_derivation_and_a_rule_are_copied(page):
    ask(page, f"ask Top <: Bot\nask {SMALL}\nask x: {{a: Top}} |- x.a : ?")
    latex = page.get_by_role("button", name="Copy as LaTeX")
    assert r"InfC{$x.A <: \{a: \top\}$}" in copied(
        page, page.locator("article").locator(latex).first
    )
    assert "Theorem" in copied(page, page.locator("dialog").get_by_text("Copy as Coq"))
    page.keyboard.press("Escape")
    page.locator(".answer > summary").first.click()
    assert r"x.a : \top" in copied(page, page.locator(".answer").first.locator(latex))
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Rule Bot", exact=True).click()
    assert r"{\Gamma \vdash \bot <: T}" in copied(page, page.locator("dialog").locator(latex))
    assert "Check subtyp_bot." in copied(page, page.locator("dialog").get_by_text("Copy as Coq"))


def test_a_counterexample_opens_as_queries(page):
    expect(page.locator("#conjectures")).to_be_hidden()
    page.select_option("#calculus", "mine.pl")
    page.evaluate("""() => {
        window.reports = [];
        const note = () => reports.push(output.querySelector(".progress")?.textContent ?? "");
        new MutationObserver(note).observe(output, { childList: true, subtree: true });
    }""")
    page.click("#conjectures")
    page.get_by_role("button", name="Open the counterexample as queries").click()
    expect(page.locator(".verdict")).to_have_text(["yes", "no"])
    assert any(re.search(r"Greatest: \d+ tried", report) for report in page.evaluate("reports"))
    expect(page.locator(".progress")).to_have_count(0)


def test_a_users_calculus_is_copied_for_coq(page):
    run_in(page, "mine.pl", "ask {Nat; Nat} <: {Top; Top}")
    theorem = copied(page, page.locator("article").get_by_text("Copy as Coq"))
    assert "Theorem" in theorem and theorem.startswith(
        "(* Needs the whole calculus as Definitions.v"
    )
    page.keyboard.press("Escape")
    page.locator("#output").get_by_role("button", name="Pair").click()
    rule = copied(page, page.locator("dialog").get_by_text("Copy as Coq"))
    assert "Pair" in rule and "forall" in rule and "Inductive" not in rule


@pytest.mark.slow
def test_an_ott_file_is_served(browser, tmp_path):
    (path := tmp_path / "even.ott").write_text(EVEN_OTT)
    with served(path) as address, browser.new_page() as page:
        page.goto(address)
        expect(page.locator(".verdict")).to_have_text(["yes"])
        page.locator("#output").get_by_role("button", name="Even_Step").click()
        expect(page.locator("dialog pre")).to_contain_text(re.compile(r"n even\s+-+ Even_Step"))
        figure = httpx.get(f"{address}figure/even.ott", trust_env=False).json()
        assert figure["questions"] == ["? odd", "? even"]


def test_a_token_and_the_name_of_a_rule_stay_text(page):
    run_in(page, "mine.pl", "ask <img/src=x> <: <img/src=x>")
    expect(page.locator(".claim")).to_have_text("<img/src=x> <: <img/src=x><img src=x>")
    expect(page.get_by_role("button", name="Rule <img src=x>")).to_be_visible()
    assert page.locator("img").count() == 0


def test_a_tree_shows_whole_contexts_on_demand(page):
    ask(page, "ask fun(a: {A}) fun(b: a.A) b : all(a: {A}) a.A -> a.A")
    expect(page.locator("#output")).to_contain_text("…, b: a.A ⊢ b : a.A")
    page.get_by_label("Whole contexts").check()
    expect(page.locator("#output")).to_contain_text("}, b: a.A ⊢ b : a.A")
    assert r"\}, b: a.A \vdash" in copied(page, page.locator("article").get_by_text("LaTeX"))


def test_eval_is_pointed_to_its_box(client):
    for calculus in ("pdot", "mine.pl"):
        (error,) = events(client, calculus=calculus, program="eval f x")
        assert error["message"] == "to reduce a term, write it in the box Reduce"


@pytest.mark.parametrize("calculus", ["pdot", "mine.pl", "scala"])
def test_a_question_without_ask_gets_a_hint(page, calculus):
    run_in(page, calculus, "Nat <: Top")
    expect(page.locator("#output .error")).to_contain_text("write `ask` before it")


@pytest.mark.slow
def test_a_fill_tells_of_its_examples(page):
    program = "object A:\n  def f(x: Int): Int = ???\n  assert(f(2) == 4)\n  assert(f(5) == 10)\n"
    run_in(page, "scala", program + "given Long = 1\nask given Long")
    expect(page.locator(".note")).to_contain_text(["it passes 2 of 2 examples"])
    expect(page.locator(".verdict")).to_have_text(["yes", "yes"])
    assert not page.locator(".more").count()
    ask(page, program + "  assert(f(3) == math.hypot(3, 4).toInt)")
    expect(page.locator(".verdict")).to_have_text(["unknown"])
    expect(page.locator("#output")).to_contain_text("could not evaluate the example at")
    assert "--" not in page.inner_text("#output")
    ask(page, "object A:\n  def f[T](x: T): T = ???\n  assert(f(2) == 4)\n")
    expect(page.locator(".verdict")).to_have_text([re.compile("no|unknown")])
    assert not page.locator(".answer").count()
    expect(page.get_by_role("button", name="Copy as Coq")).to_have_count(0)


def test_a_wide_tree_opens_on_its_conclusion(page):
    page.set_viewport_size({"width": 800, "height": 700})
    fields = "{a: Top; b: Top; c: Top}"
    ask(page, f"ask {fields} -> {fields} <: {fields} & Top -> {{c: Top; b: Top; a: Top}}")
    expect(page.locator(".proof .claim > span").first).to_be_attached()
    page.locator(".proof").first.evaluate("proof => proof.scrollIntoView({block: 'end'})")
    assert page.locator(".proof").first.evaluate("tree => tree.scrollWidth > 2 * tree.clientWidth")
    expect(page.locator(".proof .claim > span").first).to_be_in_viewport(ratio=0.6)


def test_the_example_menu_works_with_keys_and_types_nothing(page):
    page.select_option("#example", "booleans")
    page.focus("#example")
    page.keyboard.press("ArrowUp")
    expect(page.locator("#example")).not_to_have_value("booleans")
    page.keyboard.press("ArrowDown")
    expect(page.locator("#example")).to_have_value("booleans")
    program = page.input_value("#program")
    page.keyboard.press("q")
    expect(page.locator("#example")).to_be_focused()
    assert page.input_value("#program") == program and "Booleans" in program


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


def test_undoing_an_example_restores_the_calculus_and_the_term(page):
    page.fill("#program", "ask Top <: Top")
    page.fill("#term", "fun(x: Top) x")
    page.focus("#example")
    page.select_option("#example", "booleans")
    expect(page.locator("#term")).to_have_value("main")
    expect(page.locator("#calculus")).to_have_value("dot")
    page.keyboard.press("Control+z")
    expect(page.locator("#program")).to_have_value("ask Top <: Top")
    expect(page.locator("#term")).to_have_value("fun(x: Top) x")
    expect(page.locator("#calculus")).to_have_value("pdot")
    expect(page.locator("article h2").first).to_have_text("Top <: Top")


def test_lines_are_numbered_and_stay_under_their_text(page):
    page.fill("#program", f"a\n\n/* b\n{'word ' * 900}*/\nc")
    expect(page.locator("#colours .line")).to_have_count(5)
    number = "getComputedStyle(document.querySelector('.line'), '::before').content"
    assert page.evaluate(number) == "counter(line)"
    heights = [page.evaluate(f"{name}.scrollHeight") for name in ("colours", "program")]
    assert abs(heights[0] - heights[1]) < 5


# A save ends the workers that have rules loaded, so this comes last.
def test_a_saved_change_is_picked_up(page, address, own_file):
    page.goto(f"{address}?again")
    expect(page.locator("#program")).to_have_value(re.compile(r"\nask \? <: \?"))
    example = "%? ask {Nat;\r\n%?   Nat\r\n%? } <: {Nat; Top}\r\n%? eval Top\r\n"
    try:
        own_file.write_text(example + MINE, newline="")
        expect(page.locator(".verdict")).to_have_text(["no"])
        page.fill("#term", "Nat")
        visited = page.evaluate("history.length")
        own_file.write_text(example + MINE + "'Nat' @ G |- nat <: nut.", newline="")
        expect(page.locator("#status")).to_have_text("failed")
        expect(page.locator(".error")).to_contain_text("mine.pl, line 17")
        own_file.write_text(example + MINE + "'Nat' @ G |- nat <: nat.", newline="")
        expect(page.locator(".verdict")).to_have_text(["yes"])
        expect(page.get_by_role("button", name="Rule Nat")).to_be_visible()
        assert (page.input_value("#term"), page.evaluate("history.length")) == ("Nat", visited)
    finally:
        own_file.write_text(MINE)
