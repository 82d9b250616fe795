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
