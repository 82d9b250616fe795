"""A user's program, written against the public API of the first release."""

from kanren import run, var

import dotlog
from dotlog import syntax
from dotlog.cli import main
from dotlog.relations import typing

env = dotlog.Env("k: {Key <: {hash: Top}}", calculus="pdot", timeout=30)
result = env.subtype("k.Key", syntax.Field("hash", syntax.Top()))
print(result.verdict, len(result.derivation["steps"]), dotlog.verify(result.to_json()).status)
print(result.derivation.export("latex").count("bussproofs"), str(result).split()[0])
print(env.check("fun(x: k.Key) x.hash").answers[0].text, next(env.types("k")).basis)
print(next(env.synth("k.Key -> {hash: Top}")), env.ask("Top <: k.Key", why=True).evidence)
print(env.assume("x", "k.Key").define("id", "fun(x: Top) x").eval("id id").term)
print([line["verdict"] for line in dotlog.batch([{"ask": "Top <: Bot"}, {"ask": "Top <:"}])])
print(run(1, (term := var()), typing(env.assume("p: k.Key"), term, "k.Key")))
match dotlog.parse_type("Name & {A}"):
    case syntax.And(syntax.Abbreviation(name), syntax.Member(label, lower, upper)):
        print(name, label, lower, upper)
try:
    env.define("bad", "k.missing")
except dotlog.DefinitionError as error:
    print(error.result.verdict, isinstance(error, dotlog.DotlogError))
print(main(["subtype", "Bot", "Top"]))
