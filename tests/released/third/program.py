from pathlib import Path

import dotlog

source = (Path(__file__).parent / "Shop.scala").read_text()
env = dotlog.Env("s: Service", scala=source)
result = env.subtype("s.db.Key", "Row | Int", why=True)
saved = result.to_json()
print(env.calculus, result.verdict, saved["calculus"], saved["language"], sorted(saved["encoding"]))
print(bool(dotlog.verify(result)), result.explanation[0], bool(result.derivation.export("latex")))
print(next(dotlog.batch([saved["encoding"]]))["verdict"])
print(env.at(8).ask("A =:= Int").verdict, env.at(10).ask("A <: B").verdict)
print(env.ask("Elem[List[Int]] <: Int").verdict, next(env.types("s.db")).text)
answer = next(env.assume("p", "(Int, Row)").synth("(Row, Int)"))
print(answer.text, answer.sure, sorted(answer.encoding))
print(dotlog.Env(calculus="scala").subtype("Nothing", "Int").verdict)
print(dotlog.ask("x: {A <: Bot} |- x.A <: Top").derivation.export("coq").count("Theorem "))
