"""Which binding of a name counts: chapter 2 of the specification."""

import pytest

import dotlog

OTHERS = """package io.circe { class Json }
package math { class Matrix }
package app.util { class Clock }
package util { class Stopwatch }
"""


@pytest.mark.parametrize(
    ("header", "written", "meant"),
    [
        ("package app; import io.circe.*", "Json", "io.circe.Json"),
        ("package app.web; import io.circe.*", "Json", "io.circe.Json"),
        ("import io.circe.*", "Json", "io.circe.Json"),
        ("package app", "math.Matrix", "math.Matrix"),
        ("package app", "util.Clock", "app.util.Clock"),
        ("package app.web", "util.Stopwatch", "util.Stopwatch"),
    ],
)
def test_a_top_level_package_comes_before_the_root_imports(tmp_path, header, written, meant):
    (tmp_path / "Others.scala").write_text(OTHERS)
    (file := tmp_path / "A.scala").write_text(f"{header}\nobject A:\n  val here = 0\n")
    env = dotlog.Env(scala=tmp_path).at(f"{file}:3")
    assert env.ask(f"{written} <: _root_.{meant}").verdict == "yes"


BINDINGS = """object P { class X; class Y; type Same = Int }
object Q { class X; class Y; type Same = Int }
class Base { class X }
def defined = { class X; def inner = { import P.*
  () }; import Q.X
  () }
def wildcards = { import P.*; import Q.*; import P.Y
  () }
def named = { import P.X; def inner = { import Q.*
  () }; def other = { import Q.X
  () }; import Q.*
  () }
object Outer { class X; class Inner extends Base {
  () } }
def imported = { import P.*; class Inner extends Base {
  () } }
"""


def test_a_name_refers_to_the_binding_that_shadows_all_others(engine):
    env = dotlog.Env(scala=BINDINGS, engine=engine)
    expected = {
        (5, "X <: P.X"): "unknown",
        (6, "X <: Q.X"): "no",
        (8, "X <: Q.X"): "unknown",
        (8, "Y <: P.Y"): "yes",
        (8, "Same <: Int"): "yes",
        (10, "X <: Q.X"): "unknown",
        (11, "X <: Q.X"): "yes",
        (12, "X <: P.X"): "yes",
        (14, "X <: Base#X"): "unknown",
        (16, "X <: Base#X"): "yes",
    }
    results = {(line, ask): env.at(str(line)).ask(ask) for line, ask in expected}
    assert {key: result.verdict for key, result in results.items()} == expected
    assert "ambiguous" in results[5, "X <: P.X"].reason


def test_a_definition_of_the_same_file_comes_before_an_import():
    source = """package p { class Z }
package r { class Z }
package p { import r.*
  object A }"""
    assert dotlog.Env(scala=source).at("4").ask("Z <: p.Z").verdict == "yes"
