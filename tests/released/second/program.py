from pathlib import Path

import dotlog

env = dotlog.Env(calculus="pdot", scala=Path(__file__).parent / "Zoo.scala").assume("c", "Cat")
result = env.subtype("List[Cat]", "Seq[Animal]", why=True)
saved = result.to_json()
print(result.verdict, saved["language"], sorted(saved["encoding"]), bool(dotlog.verify(result)))
print(sorted(result.derivation), result.explanation[0], bool(result.derivation.export("latex")))
print(next(dotlog.batch([saved["encoding"]]))["verdict"])
refused = env.subtype("Ref[Cat]", "Ref[Animal]")
print(refused.verdict, refused.evidence)
print(next(env.types("c")).text)
answer = next(env.synth("Animal", relevant=True))
print(answer.text, sorted(answer.encoding), answer.explanation)
print(env.load("class Dog extends Animal").check("c", "Dog").verdict)
