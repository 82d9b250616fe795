from pathlib import Path

import dotlog

here = Path(__file__).parent
simple = dotlog.Env("f: Top -> Nat", calculus=here / "simple.pl")
result = simple.ask("f 1 : Nat", why=True)
print(result.verdict, [step["rule"] for step in result.derivation["steps"]][-1])
print(bool(dotlog.verify(result)), simple.ask("f : Nat").verdict, simple.ask("f 1 : ?").complete)
print(simple.eval("(fun (x: Top) x) 1").term, dotlog.ask("Top <: Top", calculus="fsub").verdict)
print(dotlog.Env("x: {a: Top}", calculus=here / "boxes.pl").check("wrap x", "Box[Top]").verdict)
shop = dotlog.Env(scala=(here / "shop/src/Shop.scala").read_text())
print(shop.given("Show[List[Int]]").answers[0].text, shop.given("Show[Item]").to_json()["failure"])
print(next(shop.at(11).types("prices.zip(items.map(_.name))")).text)
print(shop.at(11).check("show(prices)", "String").verdict)
