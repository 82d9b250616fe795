"""What a syntax error costs, and that it decides no verdict."""

import pytest

from dotlog import Env, InputError

CHAIN = "if b then 1 else " * 12 + "0"
LONG_CHAINS = {
    "top level": f"def f(b: Boolean): Int = {CHAIN}\nclass After\n",
    "Windows": f"def f(b: Boolean): Int = {CHAIN} // why\r\n\r\nclass After\r\n",
    "last line": f"class After\ndef f(b: Boolean): Int = {CHAIN}\n",
    "twice": f"def g(b: Boolean) = {CHAIN}\ndef f(b: Boolean): Int = {CHAIN}\nclass After\n",
    "local": f"def f(b: Boolean): Int =\n  val n = {CHAIN}\n  n\nclass After\n",
    "braces": f"def f(b: Boolean): Int = {{\n  val n = {CHAIN}\n  n\n}}\nclass After\n",
    "member": f"object A:\n  def g(b: Boolean): Int = {CHAIN}\n  def f(b: Boolean): Int =\n"
    "    g(b)\nexport A.f\nclass After\n",
    "lines": "def f(b: Boolean): Int =\n" + "  if b then 1\n  else" * 12 + " 0\n  3\nclass After\n",
    "hanging": "def f(b: Boolean): Int = " + "if b then 1\n  else " * 12 + "0\nclass After\n",
    "blocks": "def f(b: Boolean): Int =\n  "
    + "if b then\n    1\n  else " * 12
    + "0\n  3\nclass After",
    "closed": "def f(b: Boolean): Int = "
    + "if b then {\n  1\n} else " * 12
    + "{\n  0\n}\nclass After",
    "mixed": "def f(b: Boolean): Int = " + "try 1 finally while b do " * 6 + "0\nclass After\n",
}


@pytest.mark.parametrize("source", LONG_CHAINS.values(), ids=LONG_CHAINS)
def test_a_long_chain_of_control_expressions_is_read(cli, tmp_path, source):
    (file := tmp_path / "A.scala").write_bytes(source.encode())
    ran = cli("ask", "(f(true), new After) : (Int, After)", "-f", file)
    assert (ran.status, ran.err) == (0, "")


def test_a_long_chain_is_an_expression():
    assert Env("b: Boolean", scala="").check(f"{{ val n = {CHAIN}\nn }}", "Int").verdict == "yes"


@pytest.mark.parametrize("query", ["Lost <: Any", "lost(1) : Int"])
def test_an_error_about_a_name_mentions_the_skip(query):
    source = "class Kept\nclass Lost(a: Int\nclass Next\ndef lost(a: Int: Int = (1\nclass Last\n"
    with pytest.raises(InputError, match=r"skipped for a syntax error \(scala:[24]\)"):
        Env(scala=source).ask(query)
    with pytest.raises(InputError) as other:
        Env(scala=source).ask("Elsewhere <: Any")
    assert "skipped" not in str(other.value)


@pytest.mark.parametrize(
    ("broken", "query"),
    [
        ("class List[A](a: Int", "List[Int] <: Seq[Int]"),
        ("given Kept = new Kept(1", "given Kept"),
        ("extension (n: Int) def twice: Int = (n", "1.twice : Int"),
        ("type Option[A] = (Int,", "Option[Int] <: Int"),
        ("object A:\n  def f(a: Int): Int = a\n  def f(a: (String: Int", 'A.f("") : Int'),
    ],
)
def test_a_verdict_that_a_skip_may_decide_is_unknown(broken, query):
    env = Env(scala=f"class Kept\n{broken}\nclass Next extends Kept\n")
    result = env.ask(query)
    assert result.verdict == "unknown" and "a syntax error" in result.reason
    assert env.ask("Next <: Kept").verdict == "yes"
    assert env.ask("Vector[Int] <: Set[Int]").verdict == "no"
