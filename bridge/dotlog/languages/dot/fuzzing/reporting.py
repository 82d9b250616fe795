"""Says what the search for a stuck program found."""

from dotlog.core.input.text import Text
from dotlog.core.results.reports import Finding
from dotlog.core.running.hosts import program_for
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.answering.evaluating import evaluate
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.fuzzing import fuzzer
from dotlog.languages.dot.fuzzing.preservation import Loss
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.parser import parse_query, parse_term


def finding(calculus: Calculus, seed: int, seconds: float, jobs: int, options: Options) -> Finding:
    program_for(calculus, "search", options.engine)
    found = fuzzer.fuzz(calculus, seed, seconds, jobs, options.engine)
    programs = found.outcomes.total() - found.outcomes["ill-typed"]
    summary = {"programs": programs, "seconds": round(found.seconds, 1), "seed": seed}
    title = " + ".join([calculus.name, *[extension.name for extension in calculus.extensions]])
    counted = f"{programs} well-typed programs of {title} in {found.seconds:.1f} s"
    if found.counterexample is None and found.loss:
        return _lost(calculus, found.loss, summary, counted, options)
    if found.counterexample is None:
        kept = "\nand no step loses a type" if fuzzer.tests_steps(calculus) else ""
        saved = {"stuck": False, **summary, "outcomes": dict(found.outcomes)}
        return Finding("unknown", saved, lambda _: f"none gets stuck: {counted}{kept}")
    environment, text = Environment(calculus.name, calculus.extensions), Text(found.counterexample)
    term, options = parse_term(text), options._replace(derivation=True)
    typing = environment.ask((), s.Typing(term, s.Top()), (text, text), options).finish()
    ran = evaluate(environment, term, text, options, fuzzer.FUEL, unchecked=True)

    def told(ascii: bool) -> str:
        proof = typing.derivation.export(ascii=ascii) if typing.derivation else ""
        parts = [f"one gets stuck, among {counted}:", text.content, f"its derivation:\n{proof}"]
        return "\n\n".join([*parts, f"its trace:\n{ran.text(trace=True)}"])

    shown = {"term": found.counterexample, "evaluation": ran.to_json(trace=True)}
    return Finding("no", typing.to_json() | {"stuck": True, **summary, **shown}, told, typing)


def _lost(
    calculus: Calculus, loss: Loss, summary: dict[str, float], counted: str, options: Options
) -> Finding:
    (environment := Environment(calculus.name, calculus.extensions)).load(
        Text(loss.program), options
    )
    text = Text(f"{loss.term} : {loss.type}")
    question = parse_query(text, calculus.added).question
    typing = environment.ask((), question, (text, text), options._replace(derivation=True)).finish()
    lines = [f"a step loses a type, beside {counted}:", "", loss.program, ""]
    lines += [f"{text.content} holds.", f"By {loss.rule} the term becomes {loss.after},"]
    lines.append("which does not have that type.")
    step = {"term": loss.term, "type": loss.type, "rule": loss.rule, "after": loss.after}
    saved = typing.to_json() | {"stuck": False, "preserved": False, **summary, **step}
    return Finding("no", saved, lambda _: "\n".join(lines), typing)
